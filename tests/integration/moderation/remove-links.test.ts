import fc from "fast-check";
import { expect, test } from "vitest";
import {
  planLinkRemoval,
  removeSiteLinks,
} from "../../../src/moderation/lists/remove-site-links.ts";
import { externalLinks } from "../../../src/wiki/markdown/links.ts";
import { removeLinks } from "../../../src/wiki/markdown/remove-links.ts";
import { visitAs } from "../../support/backend.ts";
import { setUp } from "./set-up.ts";

const URL = "http://www.spam.example/a";

test.each([
  [`Go to [https://other.example/](${URL}).`, "Go to ."],
  [`See [cheap *pills*](${URL} "Buy") now.\r\n`, "See cheap *pills* now.\r\n"],
  [`[${URL}](<${URL}>), <${URL}>, (${URL}). www.spam.example/a!`, ", , (). !"],
  [
    `[![Logo](${URL})](https://good.example/) [![](/files/a.png)](${URL})`,
    "[](https://good.example/) ![](/files/a.png)",
  ],
  [`<div><a href='${URL}'>words</a><img src="${URL}"></div>`, "<div>words</div>"],
  [
    `[One][x], [X] and [two][y]\n\n[x]: ${URL}\n[y]: /wiki/Two\n`,
    "One, X and [two][y]\n\n\n[y]: /wiki/Two\n",
  ],
  [`See [two\nlines](\n${URL}\n"Buy").`, "See two\nlines."],
  [`| a | b |\n|-|-|\n|${URL}|c|\n`, "| a | b |\n|-|-|\n||c|\n"],
  [
    `---\nfrom: ${URL}\n---\n\`[a](${URL})\` [b](${URL})\n\n    ${URL}\n`,
    `---\nfrom: ${URL}\n---\n\`[a](${URL})\` b\n\n    ${URL}\n`,
  ],
])("only the link goes from %j", (text, left) => {
  expect(removeLinks(text, new Set([URL]))).toBe(left);
});

test("removing links never makes a new one", () => {
  const pieces = [
    URL,
    `](${URL})`,
    `<a href="${URL}">`,
    `\n\n[x]: ${URL}\n`,
    "https://",
    "b.example",
    "</a>",
    "[x]",
    ...Array.from("[]()<>`! \n"),
  ];
  const texts = fc
    .array(fc.constantFrom(...pieces), { maxLength: 14, size: "max" })
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(texts, (text) => {
      const left = externalLinks(removeLinks(text, new Set([URL])));
      expect(externalLinks(text)).toEqual(expect.arrayContaining(left));
    }),
    { seed: 15, numRuns: 300 },
  );
});

test("a site's links leave every page in the one commit that was previewed", async () => {
  const kept = "<https://notspam.example/> <https://spam.example/ours>";
  const files = {
    "pages/Hedges.md": `[Hawthorn](${URL}) ${kept}\n`,
    "pages/Ditches.md": "Dig [deep](https://shop.spam.example/).\n",
    "lists/spam-blacklist.txt": "\\bspam\\.example\\b\n",
    "lists/spam-whitelist.txt": "spam\\.example/ours\n",
  };
  const { wiki, moderator, edit, text, commits } = await setUp({}, { files });
  const admin = await visitAs(wiki, "admin");
  const site = "spam.example";
  expect(await removeSiteLinks(moderator, { site })).toMatchObject({ code: "forbidden" });
  expect(await planLinkRemoval(admin, "not a site")).toMatchObject({ code: "invalid-request" });

  const { preview } = await planLinkRemoval(admin, site);
  await edit(admin, (old) => `${old}Later.\n`);
  expect(await removeSiteLinks(admin, { site, preview })).toMatchObject({ code: "edit-conflict" });
  const [plan, before] = [await planLinkRemoval(admin, site), commits()];
  expect(plan.listed).toBe(true);
  expect(await removeSiteLinks(admin, { site, preview: plan.preview })).toMatchObject({
    changed: ["Ditches", "Hedges"],
    incomplete: [],
  });
  expect(commits()).toBe(before + 1);
  expect(await text("Hedges")).toBe(`Hawthorn ${kept}\nLater.\n`);
  expect(await text("Ditches")).toBe("Dig deep.\n");
});
