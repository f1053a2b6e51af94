import { setTimeout as sleep } from "node:timers/promises";
import { logFault } from "../../../src/core/log-line.ts";
import type { DenoProcess } from "./deno-process.ts";

export interface EdgeProcesses {
  /** The process that the next request will get. */
  current(): Promise<DenoProcess>;
  /** Gives one request a process. */
  lend<T>(use: (deno: DenoProcess) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** Time for the work that a replaced process passed to `waitUntil`. */
const GRACE_MS = 2000;

/** A dead Deno is reported and replaced. So is, quietly, one that has had its share of requests. */
export function keepProcesses(
  launch: () => Promise<DenoProcess>,
  requestsEach = Infinity,
): EdgeProcesses {
  const alive = new Set<Promise<DenoProcess>>();
  let serving: { deno: Promise<DenoProcess>; taken: number; done: number } | undefined;

  function take(): NonNullable<typeof serving> {
    if (serving) return serving;
    const started = { deno: launch(), taken: 0, done: 0 };
    alive.add(started.deno);
    const forget = (how?: string): void => {
      if (serving === started) serving = undefined;
      if (alive.delete(started.deno) && how)
        logFault("edge", `Deno ended (${how}); the next request starts it again.`);
    };
    void started.deno.then(({ ended }) => ended).then(forget, () => forget());
    return (serving = started);
  }

  async function stop(deno: Promise<DenoProcess>): Promise<void> {
    alive.delete(deno);
    await (await deno.catch(() => null))?.stop();
  }

  return {
    current: () => take().deno,
    async lend(use) {
      const lent = take();
      if (++lent.taken >= requestsEach) serving = undefined;
      try {
        return await use(await lent.deno);
      } finally {
        if (++lent.done >= requestsEach)
          void sleep(GRACE_MS, null, { ref: false }).then(() => stop(lent.deno));
      }
    },
    async close() {
      await Promise.all([...alive].map(stop));
    },
  };
}
