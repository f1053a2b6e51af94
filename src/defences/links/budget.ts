const LIMIT_MS = 170;
/** More than 5,000 ordinary links take. However slow the machine, these are never cut short. */
const ASSURED_STEPS = 3_000_000;
const STEPS_PER_RULE = 1_500_000;
const STEPS_BETWEEN_CLOCKS = 20_000;

/** The check could not finish. Whoever catches this must not treat the link as clean. */
export class OutOfTime extends Error {
  /** The rule that was running, if one was. */
  rule: { rule: string; line: number; source: string } | undefined;
}

export interface BudgetOptions {
  /** The most that one rule may take on one text. */
  stepsPerRule?: number;
  /** In milliseconds. */
  clock?: () => number;
}

/** The time that one check may take. Work is counted in steps of some ten nanoseconds. */
export class Budget {
  readonly stepsPerRule: number;
  exhausted = false;
  private readonly clock: () => number;
  private deadline: number | undefined;
  private spent = 0;
  private nextReading = STEPS_BETWEEN_CLOCKS;

  constructor({ stepsPerRule = STEPS_PER_RULE, clock = Date.now }: BudgetOptions = {}) {
    this.stepsPerRule = stepsPerRule;
    this.clock = clock;
  }

  /** Throws OutOfTime. */
  spend(steps: number): void {
    this.spent += steps;
    if (this.spent < this.nextReading) return;
    // Reading a clock can cost more than a whole check, and most are over before the first reading.
    const now = this.clock();
    this.deadline ??= now + LIMIT_MS;
    this.exhausted ||= now > this.deadline && this.spent > ASSURED_STEPS;
    if (this.exhausted) throw new OutOfTime();
    this.nextReading = this.spent + STEPS_BETWEEN_CLOCKS;
  }
}
