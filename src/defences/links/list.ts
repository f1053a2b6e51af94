import { unixNewlines } from "../../core/decode-text.ts";
import { Budget, OutOfTime } from "./budget.ts";
import { compilePattern } from "./pcre/compile.ts";
import { cluesTo } from "./pcre/clues.ts";
import type { Program } from "./pcre/program.ts";
import { PatternError, type Pattern } from "./pcre/tree.ts";
import { parseRule, searchRule, type RuleKind } from "./rule.ts";

export interface Problem {
  /** From 1. */
  line: number;
  text: string;
  message: string;
}

export interface Rule {
  line: number;
  text: string;
  /** Any text in which the rule matches holds one of these, in some case. */
  literals: string[];
  /** Applies under strict matching only. */
  strictOnly?: boolean;
}

export interface CatchAll extends Rule {
  /** It matches with no text at all, as `spam|` and `.*` do. */
  vacuous: boolean;
}

export interface List {
  rules: Rule[];
  invalid: Problem[];
  /** Valid rules that match everything, and so are not among `rules`. */
  catchAll: CatchAll[];
}

// Nineteen rules in twenty are of this form, and need no parser.
const PLAIN_RULE = /^(?:\\b)?((?:[\w-]|\\[./-]){4,200})(?:\\b)?$/;
const PROBE_STEPS = 200_000;

// A rule is taken to match everything if it matches every address in one of these groups.
// The addresses of a group have nothing in common but their form.
const PROBES: Record<RuleKind, string[][]> = {
  link: [
    ["http://example.org", "https://www.qzjk.info", "https://b7.hufty-vids.cn"],
    ["http://example.org/a", "https://www.qzjk.info/x/y.html?n=1", "https://b7.hufty-vids.cn/wiki"],
  ],
  email: [["name@example.org", "q.zjk@wwt.info", "b7+c@hufty-vids.cn"]],
  text: [
    ["hello", "a quick fix", "1 zygmurt"],
    ["the pond is deep.", "i fixed one typo.", "see also: maps."],
  ],
};

// In a phrase a `#` may be meant, as in `c#` or `we are #1`, and the words before it alone would
// refuse far more.
const TEXT_COMMENT = /^\s*#|\s#(?!\d)/;

/** Removes what PHP's trim removes, and a byte-order mark too. */
function trim(text: string): string {
  const blank = " \t\0\v\ufeff";
  let [start, end] = [0, text.length];
  while (start < end && blank.includes(text.charAt(start))) start++;
  while (end > start && blank.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

/** The lines that hold something besides a comment. MediaWiki also drops a line `0`. */
export function ruleLines(text: string, kind: RuleKind = "link"): { line: number; text: string }[] {
  return unixNewlines(text)
    .split("\n")
    .map((line, index) => ({
      line: index + 1,
      text: trim(line.split(kind === "text" ? TEXT_COMMENT : "#", 1)[0] ?? ""),
    }))
    .filter((line) => line.text !== "" && line.text !== "0");
}

/** Throws a PatternError if the rule is too slow. */
export function matchesProbe(program: Program, kind: RuleKind, text: string): boolean {
  // The clock stands still, because whether a rule is valid must not depend on the machine.
  const budget = new Budget({ stepsPerRule: PROBE_STEPS, clock: () => 0 });
  try {
    return searchRule(program, kind, { text, from: 0, hostEnd: -1 }, budget) !== null;
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    throw new PatternError("The rule is too slow even on a short address. Simplify its repeats.");
  }
}

/** MediaWiki reads `\Qa/b\E` as `a\/b`, which no link holds. This gives the rule that was meant. */
export function unquoteSlashes(rule: string): string {
  return rule.replace(/\\Q.*?\\E|\\./g, (token) =>
    token.startsWith("\\Q") ? token.replaceAll("/", "\\E/\\Q") : token,
  );
}

function literalsOf({ root }: Pattern): string[] {
  return cluesTo(root)[0] ?? [""];
}

function addRule(list: List, kind: RuleKind, line: number, text: string): void {
  const pattern = parseRule(text, kind);
  const program = compilePattern(pattern);
  const rule = { line, text, literals: literalsOf(pattern) };
  if (PROBES[kind].some((group) => group.every((probe) => matchesProbe(program, kind, probe)))) {
    list.catchAll.push({
      ...rule,
      vacuous: matchesProbe(program, kind, kind === "link" ? "//" : ""),
    });
    return;
  }
  const meant = unquoteSlashes(text);
  const literals = meant === text ? null : literalsOf(parseRule(meant, kind));
  list.rules.push(rule);
  if (literals) list.rules.push({ line, text: meant, literals, strictOnly: true });
}

/** Each line stands alone: no line can break or change another. */
export function readList(source: string, kind: RuleKind): List {
  const list: List = { rules: [], invalid: [], catchAll: [] };
  for (const { line, text } of ruleLines(source, kind)) {
    const plain = PLAIN_RULE.exec(text)?.[1];
    try {
      if (!plain) addRule(list, kind, line, text);
      else list.rules.push({ line, text, literals: [plain.replaceAll("\\", "").toLowerCase()] });
    } catch (error) {
      if (!(error instanceof PatternError)) throw error;
      list.invalid.push({ line, text, message: error.message });
    }
  }
  return list;
}

/** Every line that is not in force, and why. */
export function problemsOf({ invalid, catchAll }: List, kind: RuleKind): Problem[] {
  const message = `The rule matches every ${kind === "email" ? "address" : kind}. Look for a stray | or a part that is all optional.`;
  return [...invalid, ...catchAll.map(({ line, text }) => ({ line, text, message }))].sort(
    (one, other) => one.line - other.line,
  );
}

export function countRules({ rules }: List): number {
  return rules.filter((rule) => !rule.strictOnly).length;
}
