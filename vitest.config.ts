import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { QUICK_START } from "./tests/support/quick-start.ts";

export default defineConfig({
  test: {
    include: ["tests/{unit,integration}/**/*.test.ts"],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 15_000 } },
    // Much of a test's time is spent waiting for git or a server, so one more keeps every core busy.
    maxWorkers: availableParallelism() + 1,
    // A process for each file would load every package again. The set-up file keeps files apart.
    isolate: false,
    env: QUICK_START,
    setupFiles: ["tests/support/fresh-modules.ts", "tests/support/only-loopback.ts"],
    // Every refusal is a log line.
    silent: "passed-only",
  },
});
