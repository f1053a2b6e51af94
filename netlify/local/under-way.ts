import { setTimeout as sleep } from "node:timers/promises";

export interface UnderWay {
  track<T>(work: Promise<T>): Promise<T>;
  /** Resolves once all has ended, work that joined meanwhile included. */
  idle(): Promise<void>;
}

export function trackWork(): UnderWay {
  const running = new Set<Promise<unknown>>();
  return {
    track(work) {
      const ended: Promise<unknown> = Promise.allSettled([work]).then(() => running.delete(ended));
      running.add(ended);
      return work;
    },
    async idle() {
      while (running.size > 0) await Promise.all(running);
    },
  };
}

/** Waits for the work, or for the time. The work goes on either way. */
export async function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  await Promise.race([work, sleep(milliseconds, undefined, { ref: false })]);
}
