import { expectAccessible, LONG, SHOWCASE, TITLE } from "../support/accessibility.ts";
import { textBox } from "../support/admin.ts";
import { expect, test } from "../support/browser.ts";
import { changeSettings, edit } from "../support/site.ts";

test.use({ wikiOptions: SHOWCASE });

test("pages for reading pass axe and fit the screen", async ({ page, wiki }) => {
  await edit(wiki, `/edit/${TITLE}`, (text) => text.replace("Text with", "Words and"), {
    summary: LONG,
  });
  const first = wiki.git("rev-parse", "HEAD~1");
  const titled = ["wiki", "info", "history", "diff"].map((route) => `/${route}/${TITLE}`);
  const special = [
    "search?q=quotation",
    "recent-changes",
    "all-pages",
    "contributions",
    "backlinks?title=Home",
  ];
  for (const path of [
    ...titled,
    `/revision/${TITLE}?id=${first}`,
    "/wiki/Missing",
    "/nowhere",
    ...special.map((name) => `/special/${name}`),
  ]) {
    await page.goto(path);
    await expectAccessible(page);
  }
});

test("pages for writing pass axe and fit the screen", async ({ page, wiki }) => {
  await page.goto(`/edit/${TITLE}`);
  await expect(page.locator(".hljs-keyword").first()).toBeVisible();
  await expectAccessible(page);

  await edit(wiki, `/edit/${TITLE}`, "Theirs.");
  await textBox(page).fill("Mine.");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("button", { name: "Combine both" })).toBeVisible();
  await expectAccessible(page);

  const undo = `undo?title=${TITLE}&id=${wiki.git("rev-parse", "HEAD")}`;
  await changeSettings(wiki, { review: { holdAnonymous: true } });
  await page.goto((await edit(wiki, "/edit/Idea", "An idea.")).location);
  await expectAccessible(page);

  await page.setExtraHTTPHeaders({ authorization: `Bearer ${wiki.adminToken}` });
  for (const name of [
    "new-page?title=..",
    "upload",
    "move?title=Home",
    "rollback?title=Home&editor=Ann",
    undo,
  ]) {
    await page.goto(`/special/${name}`);
    await expectAccessible(page);
  }
});
