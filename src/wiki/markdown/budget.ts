import type { Env } from "markdown-it";
import { byteLength } from "../../core/limits.ts";

export class TooComplex extends Error {}

/** Roughly what each kind of work costs, in tens of nanoseconds. */
export const COST = {
  token: 100,
  step: 20,
  line: 80,
  heading: 400,
  /** For each character that is scanned again. */
  character: 4,
  /** For each distinct page or upload that is linked. */
  target: 1500,
} as const;

const ALLOWANCE = 60_000_000;
/** Netlify cuts a reply off at 6 MB, and addresses, colours and the page's frame are still to come. */
const HTML_BYTES = 3_000_000;

/**
 * Bounds the work on one page. It counts and never looks at a clock: the link filter and every
 * later rendering must agree on which links a page has, however busy the machine is.
 */
export class Budget {
  #left = ALLOWANCE;
  #bytesLeft = HTML_BYTES;

  spendOnHtml(html: string): void {
    this.#bytesLeft -= /[^\0-\x7f]/.test(html) ? byteLength(html) : html.length;
    if (this.#bytesLeft < 0) throw new TooComplex();
    this.spend(COST.step);
  }

  spend(cost: number): void {
    this.#left -= cost;
    if (this.#left < 0) throw new TooComplex();
  }
}

/** For the parser's rules, which find the page's budget in their state. */
export function spend(state: { env: Env }, cost: number): void {
  (state.env.budget as Budget).spend(cost);
}
