import { setImmediate } from "node:timers/promises";

export type InTurn = <T>(job: () => Promise<T>) => Promise<T>;

/** Runs jobs one at a time, in the order given. A failed job does not stop the next. */
export function takeTurns(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (job) => {
    const result = last.then(job);
    last = result.catch(() => undefined);
    return result;
  };
}

/** Turns for each key apart. A key is forgotten once nothing waits on it. */
export function takeTurnsByKey(): <T>(key: string, job: () => Promise<T>) => Promise<T> {
  const lines = new Map<string, { inTurn: InTurn; waiting: number }>();
  return (key, job) => {
    const line = lines.get(key) ?? { inTurn: takeTurns(), waiting: 0 };
    lines.set(key, line);
    line.waiting += 1;
    return line.inTurn(job).finally(() => {
      if (--line.waiting === 0) lines.delete(key);
    });
  };
}

/**
 * One run at a time for each owner, shared by all who ask before it starts. So a crowd costs
 * little, and yet nobody gets the result of a run that began before they asked.
 */
export function shareRuns<T>(): (owner: object, run: () => Promise<T>) => Promise<T> {
  const lines = new WeakMap<object, { inTurn: InTurn; next?: Promise<T> | undefined }>();
  return (owner, run) => {
    const line = lines.get(owner) ?? { inTurn: takeTurns() };
    lines.set(owner, line);
    return (line.next ??= line.inTurn(async () => {
      await setImmediate();
      line.next = undefined;
      return run();
    }));
  };
}
