/** All that is said of a list. The list page, the API and `check-links` share it. */
import type { Guess } from "../../core/decode-text.ts";
import type { ListName } from "../../core/paths.ts";
import { lintList, type Lint } from "./lint.ts";
import { readList, ruleLines, type Problem } from "./list.ts";
import { overreachOf } from "./overreach.ts";
import { kindOf } from "./rule.ts";

const LINE_ENDS = "Its line ends may have been dropped: with curl, use --data-binary, not -d.";

const isOneLine = (text: string): boolean => /^[^\r\n]+$/.test(text.trim());

/** Warns when `after` is shorter than `before` and lacks most of its rules. */
export function lostRules(name: ListName, before: string, after: string): Problem[] {
  const rulesIn = (list: string): Set<string> =>
    new Set(ruleLines(list, kindOf(name)).map(({ text }) => text));
  const [had, has] = [rulesIn(before), rulesIn(after)];
  const lost = [...had].filter((rule) => !has.has(rule)).length;
  if (has.size >= had.size || lost * 2 <= had.size) return [];
  const sentences = [
    `This text drops ${lost} of the list's ${had.size} rules, and leaves it with ${has.size}.`,
    after.trim() === "" && "The text is empty.",
    isOneLine(after) && !had.has(after.trim()) && `The text is one line. ${LINE_ENDS}`,
    `The history of ${name} can bring them back.`,
  ];
  return [{ line: 1, text: "", message: sentences.filter(Boolean).join(" ") }];
}

/** `guess` is what decoding the list's file gave. */
export function reportOnList(name: ListName, source: string, guess: Guess | null = null): Lint {
  const kind = kindOf(name);
  const list = readList(source, kind);
  const lint = lintList(name, source, list);
  const warnings: Problem[] = guess ? [{ line: guess.line, text: "", message: guess.message }] : [];
  if (lint.rules === 0 && isOneLine(source) && /^\s*#.*\\\./.test(source)) {
    const message = `The whole text is one comment, so it holds no rules. ${LINE_ENDS}`;
    warnings.push({ line: 1, text: "", message });
  }
  for (const rule of name.endsWith("blacklist") ? list.rules : []) {
    const message = !rule.strictOnly && overreachOf(rule, kind);
    if (message) warnings.push({ line: rule.line, text: rule.text, message });
  }
  // The gravest come first, because a page shows only the first few.
  return { ...lint, warnings: [...warnings, ...lint.warnings] };
}
