import { CronExpressionParser } from "cron-parser";
import type { LocalFunction } from "./functions.ts";
import { LOOPBACK } from "./listen.ts";

const TICK_MS = 5000;

export interface Schedules {
  /** Runs every scheduled function now, after any run that is under way. */
  runAll(): Promise<void>;
  /** Starts the clock. The result stops it. */
  keepTime(): () => void;
}

function nextRun(schedule: string): Date {
  return CronExpressionParser.parse(schedule, { tz: "UTC" }).next().toDate();
}

export function createSchedules(functions: LocalFunction[], siteUrl: string): Schedules {
  const jobs = functions.flatMap((target) =>
    target.schedule ? [{ target, schedule: target.schedule, due: nextRun(target.schedule) }] : [],
  );
  let queue: Promise<unknown> = Promise.resolve();

  async function run({ target, due }: (typeof jobs)[number]): Promise<void> {
    queue = queue.then(() =>
      target.invoke({
        method: "POST",
        url: new URL(`/.netlify/functions/${target.name}`, siteUrl),
        headers: new Headers({ "content-type": "application/json" }),
        body: Buffer.from(JSON.stringify({ next_run: due })),
        ip: LOOPBACK,
      }),
    );
    await queue;
  }

  return {
    async runAll() {
      await Promise.all(jobs.map(run));
    },
    keepTime() {
      // Reading the clock often, unlike one long timer, stays right after the machine has slept.
      const timer = setInterval(() => {
        for (const job of jobs.filter(({ due }) => due.getTime() <= Date.now())) {
          job.due = nextRun(job.schedule);
          void run(job);
        }
      }, TICK_MS);
      return () => clearInterval(timer);
    },
  };
}
