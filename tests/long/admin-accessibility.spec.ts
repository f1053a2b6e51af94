import { signInAsOwner } from "../support/accounts.ts";
import { violationsOn } from "../support/axe.ts";
import { expect, test } from "../support/browser.ts";
import { fillAdminPages, SMALL_WIKI } from "../support/busy-admin.ts";

test.use({ wikiOptions: SMALL_WIKI });

test("every admin page is accessible and fits a phone, empty and filled", async ({
  page,
  wiki,
}) => {
  const problems = [];
  page.on(
    "console",
    (message) =>
      message.text().includes("Content Security Policy") && problems.push(message.text()),
  );
  const inspect = async (paths, colorScheme) => {
    await page.emulateMedia({ colorScheme });
    for (const path of paths) {
      expect((await page.goto(`/admin${path}`)).status(), path).toBe(200);
      problems.push(...(await violationsOn(page)).map((violation) => `${path}: ${violation}`));
      if (await page.evaluate(() => document.documentElement.scrollWidth > innerWidth))
        problems.push(`${path} is too wide`);
    }
  };
  await page.setViewportSize({ width: 375, height: 800 });
  await signInAsOwner(page, wiki);
  const filling = [
    "",
    "/review",
    "/patrol",
    "/logs/links",
    "/people",
    "/blocks",
    "/protection",
    "/lists/spam-whitelist",
    "/lists/spam-whitelist/history",
  ];
  const settings = ["site", "accounts", "gate", "links", "throttle", "vandal", "review"].map(
    (name) => `/settings/${name}`,
  );
  await inspect(
    [...filling, "/sources", "/services", "/clean-up", "/request-tester", ...settings],
    "light",
  );

  const name = await fillAdminPages(page, wiki);
  await inspect(
    [...filling, "/editor?name=Gardener", `/editor?name=${name}`, `/clean-up?editor=${name}`],
    "dark",
  );
  expect(problems).toEqual([]);
});
