export class TooComplex extends Error {}

/** Roughly what each kind of work costs, in tens of nanoseconds. */
export const COST = {
  token: 100,
  step: 20,
  line: 80,
  heading: 400,
  /** For each character that is scanned again or written out. */
  character: 4,
  /** For each distinct page or upload that is linked. */
  target: 1500,
} as const;

const ALLOWANCE = 60_000_000;

/**
 * Bounds the work on one page. It counts and never looks at a clock: the link filter and every
 * later rendering must agree on which links a page has, however busy the machine is.
 */
export class Budget {
  #left = ALLOWANCE;

  spend(cost: number): void {
    this.#left -= cost;
    if (this.#left < 0) throw new TooComplex();
  }
}
