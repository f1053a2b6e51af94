/** The longest that one request waits for Redis, all calls together. */
export const REDIS_WAIT_MS = 150;

/** Gives the work's result, or the fallback once the request has waited long enough. */
export type Wait = <T>(work: Promise<T>, fallback: T) => Promise<T>;

/** Late work is kept alive, so that its answer still serves the next request. */
export function waitAtMost(allowanceMs: number, later: (work: Promise<unknown>) => void): Wait {
  let left = allowanceMs;
  return async (work, fallback) => {
    later(work);
    const started = performance.now();
    let timer: ReturnType<typeof setTimeout> | undefined;
    const timeUp = new Promise<typeof fallback>((resolve) => {
      timer = setTimeout(resolve, Math.max(0, left), fallback);
    });
    const result = await Promise.race([work.catch(() => fallback), timeUp]);
    clearTimeout(timer);
    left -= performance.now() - started;
    return result;
  };
}
