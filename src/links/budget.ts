const DEADLINE_MS = 150;
const ASSURED_STEPS = 2_000_000;
const STEPS_PER_RULE = 1_500_000;
const STEPS_BETWEEN_CLOCKS = 20_000;

/** The check could not finish. Whoever catches this must not treat the link as clean. */
export class OutOfTime extends Error {
  /** The rule that was running, if one was. */
  rule: { rule: string; line: number; source: string } | undefined;
}

export interface BudgetOptions {
  stepsPerRule?: number;
  /** In milliseconds. */
  now?: () => number;
}

/**
 * The work that one check may do, in steps of some ten nanoseconds. The deadline applies only
 * after more steps than any ordinary edit needs, so a busy machine turns nobody away.
 */
export class Budget {
  readonly stepsPerRule: number;
  exhausted = false;
  private readonly now: () => number;
  private readonly deadline: number;
  private spent = 0;
  private nextClock = ASSURED_STEPS;

  constructor({ stepsPerRule = STEPS_PER_RULE, now = Date.now }: BudgetOptions = {}) {
    this.stepsPerRule = stepsPerRule;
    this.now = now;
    this.deadline = now() + DEADLINE_MS;
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent < this.nextClock) return;
    this.exhausted ||= this.now() > this.deadline;
    if (this.exhausted) throw new OutOfTime();
    this.nextClock = this.spent + STEPS_BETWEEN_CLOCKS;
  }
}
