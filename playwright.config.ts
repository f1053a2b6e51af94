import { defineConfig } from "@playwright/test";
import { ensureBuilt } from "./scripts/build.ts";
import { launchOptions } from "./tests/support/chromium.ts";
import { CHROME_USER_AGENT } from "./tests/support/wiki.ts";

// Here, so that the build is not charged to the first test's time.
await ensureBuilt();

export default defineConfig({
  testDir: "tests/e2e",
  forbidOnly: Boolean(process.env.CI),
  timeout: 90_000,
  expect: { timeout: 15_000 },
  workers: 2,
  reporter: "list",
  use: { userAgent: CHROME_USER_AGENT, locale: "en-US", launchOptions: await launchOptions() },
});
