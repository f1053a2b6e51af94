import { unquoteSlashes } from "./list.ts";
import type { RuleKind } from "./rule.ts";

interface Typo {
  only?: RuleKind[];
  /** Tested on the rule with its classes and quotations blanked. */
  sign: RegExp;
  message: string;
}

const TYPOS: Typo[] = [
  {
    only: ["link"],
    sign: /^(?:\\b|\^)?\(?(?:https?\??:|ftp:)?(?:\\?\/){2}/i,
    message: "A rule starts after the // of a link. Remove the leading http://.",
  },
  {
    only: ["link"],
    sign: /^(?:\^|\\A)/,
    message: "A leading ^ never matches. For the start of the host, write (?<=//).",
  },
  {
    only: ["link"],
    sign: /^\\[sShHvVRnrtefac][a-z\d-]{2}|^\\[dw][a-z]{3}/,
    message: "The backslash gives the first letter a special meaning. Did you mean \\b before it?",
  },
  {
    only: ["link", "email"],
    sign: /\\[shvnrtefac][a-z]{1,2}(?:\\b)?$/,
    message: "The backslash gives the letter after it a special meaning. Is a dot missing?",
  },
  { sign: /^\/b|\\\.[a-z]+\/b$/, message: "Did you mean \\b instead of /b?" },
  {
    sign: /^b(?=[\w-]+\\\.[a-z.\\]+\\b$)(?![aeiouylrh\d-])/,
    message: "The rule starts with b and ends with \\b. Is its first backslash missing?",
  },
  {
    only: ["link", "email"],
    sign: /^(?!.*\(\?[a-zA-Z^]*x).*\s/,
    message: "No address holds a space. Put one rule on a line, and a # before a comment.",
  },
  {
    sign: /[\u00ad\u200b-\u200f\u2060\ufeff\ufffd\uff0e]/,
    message: "The rule holds an invisible, damaged or full-width character. Type it again.",
  },
  {
    only: ["link", "email"],
    sign: /\\b[^\0-\x7f]|[^\0-\x7f]\\b/,
    message: "\\b knows only ASCII letters, so beside this one it means the opposite. Remove it.",
  },
  {
    sign: /\\[1-9]|\\g[{<']?\d|\(\?\(?\d/,
    message: "Groups count from 1 within this rule; MediaWiki counts across rules. Name the group.",
  },
];

function outline(rule: string): string {
  return rule.replace(/\\Q.*?\\E|\\.|\[(?:\\.|[^\]\\[])*\]/g, (token) =>
    token.length === 2 || token.startsWith("\\Q") ? token.replace(/^\\Q.*/, "()") : "[]",
  );
}

/** What is probably not meant in a valid rule. */
export function typosIn(rule: string, kind: RuleKind): string[] {
  const blanked = outline(rule).replaceAll("\\\\", "[]");
  const messages = TYPOS.filter(
    ({ only = [kind], sign }) => only.includes(kind) && sign.test(blanked),
  ).map(({ message }) => message);
  if (kind !== "text" && rule.includes("\\Q") && unquoteSlashes(rule) !== rule) {
    messages.push("In MediaWiki a slash between \\Q and \\E never matches. Put it outside them.");
  }
  return messages;
}
