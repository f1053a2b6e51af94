import { Budget, OutOfTime } from "./budget.ts";
import { toByteString } from "./byte-string.ts";
import type { RuleSet } from "./rule-set.ts";

export interface EmailHit {
  rule: string;
  line: number;
}

/** The rule that refuses the address. Out of time, a whitelist exempts nothing and a blacklist refuses. */
export function matchEmail(
  { blacklist, whitelist }: { blacklist: RuleSet | null; whitelist: RuleSet | null },
  email: string,
  budget = new Budget(),
): EmailHit | null {
  const subject = { text: toByteString(email), from: 0, hostEnd: -1 };
  const search = (rules: RuleSet | null, failClosed: boolean): EmailHit | null => {
    try {
      return rules?.first(subject, budget) ?? null;
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      return failClosed ? (error.rule ?? { rule: "", line: 0 }) : null;
    }
  };
  const hit = search(blacklist, true);
  return hit && !search(whitelist, false) ? { rule: hit.rule, line: hit.line } : null;
}
