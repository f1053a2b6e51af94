import { inRange } from "../../../core/address.ts";
import { fold } from "../../../core/title.ts";
import type { OwnerRule } from "../../../settings/sections/gate.ts";
import type { GateRequest } from "../request.ts";
import type { Rule } from "./rule.ts";

function holds(value: string | null, text: string): boolean {
  return value !== null && value.toLowerCase().includes(text.trim().toLowerCase());
}

/** Folded as titles are, so that no other spelling of a page slips by. Linear, unlike a RegExp. */
function matchesPath(path: string, pattern: string): boolean {
  const [first = "", ...parts] = fold(pattern).split("*");
  const text = fold(path);
  const last = parts.pop();
  if (last === undefined) return text === first;
  if (!text.startsWith(first)) return false;
  let at = first.length;
  for (const part of parts) {
    const found = text.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return text.slice(at).endsWith(last);
}

function matchesHeader({ headers }: GateRequest, condition: string): boolean {
  const [name = "", ...text] = condition.split(":");
  return holds(headers.get(name), text.join(":"));
}

export function ruleFromSettings(owned: OwnerRule): Rule {
  const { name, weight, userAgent, path, header, range } = owned;
  const conditions = [
    userAgent && `the User-Agent holds "${userAgent}"`,
    path && `the path is ${path}`,
    header && `a header matches "${header}"`,
    range && `the address is in ${range}`,
  ];
  return {
    name,
    weight,
    description: conditions.filter(Boolean).join(" and "),
    fails: (request) =>
      (!userAgent || holds(request.headers.get("user-agent"), userAgent)) &&
      (!path || matchesPath(request.route.path, path)) &&
      (!header || matchesHeader(request, header)) &&
      (!range || inRange(request.address, range)),
  };
}
