/**
 * `npm run test:races [-- NAME…]`: the browser tests five times running, traced and with every core
 * kept busy. That widens the gaps in which a test can get ahead of its page.
 */
import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { runStep } from "./run-step.ts";

const RUNS = 5;
const args = ["test", "--trace", "retain-on-failure", ...process.argv.slice(2)];

// Threads, as they cannot outlive this process.
const spinners = Array.from(
  { length: availableParallelism() },
  () => new Worker("for (;;);", { eval: true }),
);
await Promise.all(spinners.map((spinner) => once(spinner, "online")));

for (let run = 1; run <= RUNS; run++) {
  console.log(`Run ${run} of ${RUNS}`);
  // The next run would clear the trace of the failure.
  if (!runStep("node_modules/playwright/cli.js", args)) process.exit(1);
}
process.exit(0);
