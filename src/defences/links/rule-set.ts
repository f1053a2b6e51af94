import { OutOfTime, type Budget } from "./budget.ts";
import { lowerCaseBytes } from "./byte-string.ts";
import { buildIndex } from "./index-builder.ts";
import type { Rule } from "./list.ts";
import type { Subject } from "./pcre/machine.ts";
import { RuleIndex, type CompiledRule } from "./rule-index.ts";
import { comesBefore, searchRule, type RuleKind, type Span } from "./rule.ts";

export interface RuleMatch extends Span {
  rule: string;
  line: number;
}

/** One list, ready to match. `source` is the name under which its hits are reported. */
export class RuleSet {
  readonly source: string;
  private readonly kind: RuleKind;
  private readonly index: RuleIndex;
  // Strict matching asks about the same text twice in a row, so the last look-up is kept.
  private lastText: string | null = null;
  private lastLowerCase: string | null = null;
  private lastCandidates: number[] = [];

  constructor(source: string, kind: RuleKind, index: RuleIndex) {
    this.source = source;
    this.kind = kind;
    this.index = index;
  }

  static of(source: string, kind: RuleKind, rules: Rule[]): RuleSet {
    return new RuleSet(source, kind, new RuleIndex(buildIndex(rules), kind));
  }

  /**
   * The match that PCRE would find first among all the rules. Throws OutOfTime when a rule
   * could not finish and no other matched.
   */
  first(subject: Subject, budget: Budget, strict = false): RuleMatch | null {
    if (subject.text !== this.lastText) {
      this.lastCandidates = this.index.candidates(subject.text, budget);
      this.lastText = subject.text;
      this.lastLowerCase = null;
    }
    let best: RuleMatch | null = null;
    let unfinished: OutOfTime | null = null;
    for (const number of this.lastCandidates) {
      const compiled = this.index.rule(number, budget);
      if ((compiled.strictOnly && !strict) || !this.hasClues(compiled, budget)) continue;
      const span = this.search(compiled, subject, budget);
      if (span instanceof OutOfTime) unfinished ??= span;
      else if (span && (!best || comesBefore(span, best))) {
        best = { ...span, rule: compiled.rule, line: compiled.line };
      }
      if (budget.exhausted) break;
    }
    if (unfinished && !best) throw unfinished;
    return best;
  }

  /** Far cheaper than running a rule such as `google\.com/.*btnI=1` to see it fail. */
  private hasClues({ otherClues }: CompiledRule, budget: Budget): boolean {
    return otherClues.every((clue) => {
      const text = (this.lastLowerCase ??= lowerCaseBytes(this.lastText ?? ""));
      budget.spend(clue.length * (2 + (text.length >> 4)));
      return clue.some((literal) => text.includes(literal));
    });
  }

  private search(
    compiled: CompiledRule,
    subject: Subject,
    budget: Budget,
  ): Span | OutOfTime | null {
    try {
      return searchRule(compiled.program, this.kind, subject, budget);
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      error.rule = { rule: compiled.rule, line: compiled.line, source: this.source };
      return error;
    }
  }
}
