import type { ListName } from "../../core/paths.ts";
import { countRules, problemsOf, readList, type List, type Problem } from "./list.ts";
import { kindOf } from "./rule.ts";
import { typosIn } from "./typos.ts";

export type { Problem };

export interface Lint {
  /** A list with any of these is not saved. */
  errors: Problem[];
  warnings: Problem[];
  rules: number;
}

/** Faults in the way that rules are written. Pass `list` if the source has been read already. */
export function lintList(
  name: ListName,
  source: string,
  list: List = readList(source, kindOf(name)),
): Lint {
  const kind = kindOf(name);
  const warnings: Problem[] = [];
  const firstLines = new Map<string, number>();
  for (const { line, text, strictOnly } of list.rules) {
    if (strictOnly) continue;
    for (const message of typosIn(text, kind)) warnings.push({ line, text, message });
    // Case matters only after a backslash, and under an inline option.
    const key = text.includes("(?")
      ? text
      : text.replace(/(?<!\\)[A-Z]+/g, (run) => run.toLowerCase());
    const first = firstLines.get(key);
    if (first === undefined) firstLines.set(key, line);
    else warnings.push({ line, text, message: `The rule is a duplicate of line ${first}.` });
  }
  return { errors: problemsOf(list, kind), warnings, rules: countRules(list) };
}
