import type { Page } from "@playwright/test";
import { violationsOn } from "../support/axe.ts";
import { expect, test } from "../support/browser.ts";
import { changeSettings, edit, PNG, UNDEFENDED } from "../support/site.ts";

const LONG = "Hedge".repeat(20);
const EVERYTHING = `Text with [[Home]], [[Missing]], \`code\`, https://example.org/${LONG} and a note.[^1]

![A leaf](/files/leaf.png)

## Lists

- [x] Done
- [ ] Open

> A quotation.

${["NOTE", "TIP", "WARNING", "CAUTION"].map((kind) => `> [!${kind}]\n> With [[Home|a link]].`).join("\n\n")}

## Table

| Name | Size |
|---|--:|
| ${LONG} | 2 |

## Code

\`\`\`js
// A comment
function grow(height = 2) { return \`${LONG}\`; }
\`\`\`

هذه فقرة باللغة العربية

[^1]: The note.
`;
const TITLE = `Guides/${LONG}`;

test.use({
  wikiOptions: {
    settings: UNDEFENDED,
    files: { "files/leaf.png": PNG },
    pages: {
      Home: `[[${TITLE}]]`,
      [TITLE]: EVERYTHING,
      _Sidebar: "**Start**\n\n- [[Home]]\n- [[Missing]]",
      _Footer: "### A footer",
    },
  },
});

test.slow(true, "axe runs twice on every page");

/** Light on a desktop and dark on a phone, so each page is judged in both schemes and both layouts. */
async function expectAccessible(page: Page) {
  for (const [colorScheme, width] of [
    ["light", 1280],
    ["dark", 375],
  ] as const) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    const where = `${page.url()} in ${colorScheme}`;
    expect.soft(await violationsOn(page), where).toEqual([]);
    expect.soft(await page.evaluate(() => document.documentElement.scrollWidth), where).toBe(width);
  }
}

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
  await page.getByLabel("Page text").fill("Mine.");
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
