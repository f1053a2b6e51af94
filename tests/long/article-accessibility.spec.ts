// Every other page is checked in tests/long.
import { expectAccessible, SHOWCASE, TITLE } from "../support/accessibility.ts";
import { expect, test } from "../support/browser.ts";

test.use({ wikiOptions: SHOWCASE });

test("an article and its edit form pass axe and fit the screen", async ({ page }) => {
  await page.goto(`/wiki/${TITLE}`);
  await expectAccessible(page);
  await page.goto(`/edit/${TITLE}`);
  await expect(page.locator(".hljs-keyword").first()).toBeVisible();
  await expectAccessible(page);
});
