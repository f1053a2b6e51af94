import type { Page } from "@playwright/test";
import { violationsOn } from "./axe.ts";
import { expect } from "./browser.ts";
import { PNG, UNDEFENDED } from "./site.ts";

export const LONG = "Hedge".repeat(20);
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
export const TITLE = `Guides/${LONG}`;

/** A wiki with every kind of markup, and a title and words too long for a phone. */
export const SHOWCASE = {
  settings: UNDEFENDED,
  files: { "files/leaf.png": PNG },
  pages: {
    Home: `[[${TITLE}]]`,
    [TITLE]: EVERYTHING,
    _Sidebar: "**Start**\n\n- [[Home]]\n- [[Missing]]",
    _Footer: "### A footer",
  },
};

/** Light on a desktop and dark on a phone, so each page is judged in both schemes and both layouts. */
export async function expectAccessible(page: Page) {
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
