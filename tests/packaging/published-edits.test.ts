/**
 * Whatever a stranger can publish still builds, and adds nothing active to the site. Each mutated
 * page is written beside its original, so that one build tries them all.
 */
import { parse } from "parse5";
import { expect, onTestFinished, test } from "vitest";
import { COMPUTED, mutations, SECRET } from "../support/page-mutations.ts";
import { judgeOver } from "../support/site-checks.ts";
import { SITES, staticSite } from "../support/static-sites.ts";

const SEED = Number(process.env.HEDGEROW_TEST_SEED ?? 1);
const EDITS = Number(process.env.HEDGEROW_TEST_EDITS ?? 800);
/** Edits build on each other, since one may set the stage for the next. */
const EDITS_OF_A_PAGE = 20;
const LOADING = /^(?:script|iframe|object|embed|img|video|audio|base|style)$/;

/** Every script, handler, script address and loaded file in a page. */
function activeParts(node) {
  const attributes = node.attrs ?? [];
  const own = attributes
    .filter(
      ({ name, value }) =>
        name.startsWith("on") ||
        (/^(?:href|src|action)$/.test(name) && /^\s*(?:javascript|data|vbscript):/i.test(value)),
    )
    .map(({ name, value }) => `${name}=${value}`);
  // Docusaurus describes each page to search engines in a script element that no browser runs.
  const isData = attributes.some(({ value }) => value === "application/ld+json");
  if (LOADING.test(node.tagName ?? "") && !isData) {
    const source = attributes.find(({ name }) => name === "src")?.value;
    own.push(`<${node.tagName}> ${source ?? node.childNodes[0]?.value}`);
  }
  return [...own, ...((node.content ?? node).childNodes ?? []).flatMap(activeParts)];
}

async function publishedPages({ settings, pages, guide, config }) {
  const judge = judgeOver(settings, { ...config("http://127.0.0.1:1"), ...pages });
  const originals = [[guide, pages[guide]]];
  if (guide.endsWith(".mdx")) {
    const plain = pages[guide].replace(/^import .*\n/gm, "").replace(/^<[^]*/m, "");
    originals.push([guide.replace("start.mdx", "plain.md"), plain]);
  }
  const edits = mutations(EDITS, SEED);
  const [published, counts] = [{}, { published: 0, held: 0, refused: 0 }];
  for (let page = 0; edits.length > 0; page += 1) {
    let [path, text] = originals[page % originals.length];
    for (const edit of edits.splice(0, EDITS_OF_A_PAGE)) {
      const { verdict } = await judge(path, edit(text), text);
      counts[verdict] += 1;
      if (verdict === "published") text = edit(text);
    }
    published[path.replace(/start|plain/, `edited${page}`)] = text;
  }
  return { published, counts };
}

test.each(Object.keys(SITES))("what is published to the %s site is harmless", async (name) => {
  const { guide, pages } = SITES[name];
  const { published, counts } = await publishedPages(SITES[name]);
  console.log(name, counts);
  expect(counts.published).toBeGreaterThan(EDITS / 5);
  expect(counts.held).toBeGreaterThan(EDITS / 10);

  const site = await staticSite(name);
  onTestFinished(site.remove);
  // This page shows that the test would notice.
  const control = `${pages[guide]}\n<iframe src="/control"></iframe>\n`;
  site.write({ ...published, "secret.txt": SECRET, [guide.replace("start", "control")]: control });
  const built = await site.build();

  const partsOf = (page) => activeParts(parse(built[`guides/${page}/index.html`]));
  const usual = new Set(partsOf("start"));
  const addedTo = (page) => partsOf(page).filter((part) => !usual.has(part));
  expect(addedTo("control")).toEqual(["<iframe> /control"]);
  for (const [path, text] of Object.entries(published))
    expect.soft(addedTo(/edited\d+/.exec(path)[0]), text).toEqual([]);
  const leaks = Object.keys(built).filter((path) =>
    [SECRET, COMPUTED].some((word) => built[path].includes(word)),
  );
  expect(leaks).toEqual([]);
});
