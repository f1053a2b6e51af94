import { test as base } from "@playwright/test";
import { startWiki, type Wiki, type WikiOptions } from "./wiki.ts";

export { expect } from "@playwright/test";

/**
 * Each test gets a wiki of its own, and `page.goto("/wiki/Home")` goes to it. Choose its content
 * with `test.use({ wikiOptions: { pages } })`.
 */
export const test = base.extend<{ wikiOptions: WikiOptions; wiki: Wiki }>({
  wikiOptions: [{}, { option: true }],
  wiki: async ({ wikiOptions, browser }, use, testInfo) => {
    const wiki = await startWiki(wikiOptions);
    await use(wiki);
    // Playwright closes only its own context. A second person's would run on into later tests.
    await Promise.all(browser.contexts().map((context) => context.close()));
    await wiki.stop();
    if (testInfo.status !== testInfo.expectedStatus) {
      await testInfo.attach("host output", { body: wiki.output() });
    }
  },
  baseURL: ({ wiki }, use) => use(wiki.url),
});
