import { defineConfig } from "@playwright/test";
import quick from "../../playwright.config.ts";

/** The browser tests that visit every page, or need a large flood or wiki. */
export default defineConfig(quick, { testDir: ".", testMatch: "*.spec.ts", timeout: 300_000 });
