import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import GithubSlugger from "github-slugger";
import { expect, test } from "vitest";
import { REFERENCE_PATH, settingsReference } from "../../scripts/settings-reference.ts";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const proseOf = (path) => readFileSync(path, "utf8").replace(/^```[^]*?^```/gm, "");

function anchorsOf(path) {
  const slugger = new GithubSlugger();
  return [...proseOf(path).matchAll(/^#+ (.+)$/gm)].map(([, heading]) => slugger.slug(heading));
}

test("the settings reference is what `npm run docs:settings` writes", async () => {
  expect(readFileSync(REFERENCE_PATH, "utf8")).toBe(await settingsReference());
});

test("every admin page that the docs name exists", () => {
  const named = PAGES.flatMap((page) => [...proseOf(page).matchAll(/`(\/admin\/[\w-]+)/g)]);
  const exists = (path) => ["", ".astro"].some((end) => existsSync(`src/web/pages${path}${end}`));
  expect(named.map(([, path]) => path).filter((path) => !exists(path))).toEqual([]);
});

test.each(PAGES)("every link in %s leads to a file and a heading that exist", (page) => {
  const links = [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g),
  ];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
