import { defineConfig } from "vitest/config";

/** Slow, and two of them install from the npm registry, so they run in CI and not in `npm test`. */
export default defineConfig({
  test: {
    include: ["tests/packaging/*.test.ts"],
    globalSetup: "tests/packaging/pack.ts",
    maxWorkers: 2,
    testTimeout: 420_000,
    hookTimeout: 420_000,
  },
});
