import { SECOND } from "../../../core/clock.ts";

/** All of one request's calls together. Enough for a first connection from across the world. */
export const REDIS_WAIT_MS = 2 * SECOND;
/** Once Redis has let a request down, the next ones wait only this long, for a while. */
const SHORT_WAIT_MS = 150;
const SHORT_FOR_MS = 30 * SECOND;

/** Gives the work's result, or the fallback if it fails or the request has waited long enough. */
export type Wait = <T>(work: Promise<T>, fallback: T) => Promise<T>;

export interface Deadline {
  wait: Wait;
  /** Whether some call was given up on, with neither an answer nor an error. */
  missed: boolean;
}

const TIME_UP = Symbol("time up");

/** Gives each request of an edge process its time for Redis. */
export class Deadlines {
  #allowanceMs: number;
  #shortUntil = 0;

  constructor(allowanceMs: number) {
    this.#allowanceMs = allowanceMs;
  }

  /** Late work is kept alive by `later`, so that its answer still serves the next request. */
  start(later: (work: Promise<unknown>) => void): Deadline {
    const isShort = performance.now() < this.#shortUntil;
    let left = isShort ? Math.min(SHORT_WAIT_MS, this.#allowanceMs) : this.#allowanceMs;
    const deadline: Deadline = {
      missed: false,
      wait: async (work, fallback) => {
        later(work);
        const started = performance.now();
        let timer: ReturnType<typeof setTimeout> | undefined;
        const timeUp = new Promise<typeof TIME_UP>((resolve) => {
          timer = setTimeout(resolve, Math.max(0, left), TIME_UP);
        });
        const result = await Promise.race([work.catch(() => fallback), timeUp]);
        clearTimeout(timer);
        left -= performance.now() - started;
        if (result !== TIME_UP) return result;
        deadline.missed = true;
        if (!isShort) this.#shortUntil = performance.now() + SHORT_FOR_MS;
        return fallback;
      },
    };
    return deadline;
  }
}
