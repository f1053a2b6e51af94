import { canonicalAddress, inRange, subnetOf } from "../core/address.ts";
import type { Editor, Group } from "../core/editor.ts";
import {
  CAN_BYPASS,
  type ActionLimits,
  type Rate,
  type ThrottleSettings,
} from "../settings/sections/throttle.ts";
import { limitsFor, type ThrottledAction } from "./actions.ts";

export interface Counter {
  action: ThrottledAction;
  /** The key of the table that gave the rate, such as `ip`. */
  key: string;
  /** Whose actions it counts: an address, a subnet, an account or everyone. */
  subject: string;
  rate: Rate;
}

/** The keys under which a group has its own rate. As in MediaWiki, `autoconfirmed` has none. */
export const GROUP_KEYS: Partial<Record<Group, string[]>> = {
  trusted: ["trusted"],
  bot: ["bot"],
  moderator: ["moderator", "sysop"],
  admin: ["admin", "sysop"],
};

function perSecond([count, seconds]: Rate): number {
  return count / seconds;
}

function mayBypass(settings: ThrottleSettings, limits: ActionLimits, editor: Editor): boolean {
  if (editor.kind === "owner") return true;
  if (limits[CAN_BYPASS] === false) return false;
  return (
    editor.rights.includes("noratelimit") ||
    settings.excludedAddresses.some((range) => inRange(editor.address, range))
  );
}

/** MediaWiki's rules for which limits apply to whom. */
export function countersFor(
  settings: ThrottleSettings,
  editor: Editor,
  action: ThrottledAction,
): Counter[] {
  const limits = limitsFor(settings, action);
  if (mayBypass(settings, limits, editor)) return [];

  const counter = (key: string, subject: string): Counter[] => {
    const rate = limits[key];
    return Array.isArray(rate) ? [{ action, key, subject, rate }] : [];
  };
  const address = canonicalAddress(editor.address);
  const subnet = subnetOf(address);
  const strangers = [...counter("ip", address), ...counter("subnet", subnet)];
  const everyone = [...counter("ip-all", address), ...counter("subnet-all", subnet)];
  if (editor.kind === "anonymous") return [...strangers, ...everyone, ...counter("anon", "all")];

  const mostGenerous = ["user", ...editor.groups.flatMap((group) => GROUP_KEYS[group] ?? [])]
    .flatMap((key) => counter(key, editor.name))
    .sort((a, b) => perSecond(b.rate) - perSecond(a.rate))
    .slice(0, 1);
  const onTop = counter("user-global", editor.name);
  if (editor.groups.includes("newbie")) {
    const newbie = counter("newbie", editor.name);
    return [...(newbie.length > 0 ? newbie : mostGenerous), ...onTop, ...strangers, ...everyone];
  }

  const [own] = mostGenerous;
  const aboveOwn = everyone.filter(({ rate }) => !own || perSecond(rate) > perSecond(own.rate));
  return [...mostGenerous, ...onTop, ...aboveOwn];
}
