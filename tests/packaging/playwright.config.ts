import { defineConfig } from "@playwright/test";
import browserTests from "../../playwright.config.ts";

/** Each of these builds a real site, which is too slow for `npm test`. */
export default defineConfig(browserTests, {
  testDir: ".",
  testMatch: "*.spec.ts",
  timeout: 420_000,
});
