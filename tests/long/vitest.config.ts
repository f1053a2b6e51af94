import { defineConfig } from "vitest/config";
import quick from "../../vitest.config.ts";

/** Floods, long random runs and whole corpora. CI runs them, and `npm test` does not. */
export default defineConfig({
  test: {
    ...quick.test,
    include: ["tests/long/**/*.test.ts"],
    testTimeout: 600_000,
  },
});
