/**
 * What the checks of a static site add to a save, and how long hostile pages hold one. Given
 * `GENERATOR FOLDER FOLDER…`, versions of a site's pages from old to new, it judges their changes.
 */
import { nthAddress } from "../support/clients.ts";
import { startWiki } from "../support/wiki.ts";
import { textOf, withAddition } from "./save/pages.ts";
import { judgeVersions } from "./static-site/real-edits.ts";

const WARM_UP = 20;
const SAMPLES = 60;
/** Just under the length at which a page is held unread. */
const SIZE = 140_000;
const GENERATORS = ["none", "astro", "docusaurus", "mkdocs"];

const HOSTILE = {
  brackets: "[".repeat(SIZE),
  "brackets in an expression": `{${"[".repeat(8000)}${"]".repeat(8000)}}`,
  emphasis: "*a **a ".repeat(SIZE / 7),
  quotes: ">".repeat(SIZE),
  lists: "- a\n".repeat(SIZE / 4),
  "lists, at the page limit": "- a\n".repeat(130_000),
  elements: "<a>".repeat(SIZE / 3),
  braces: "{".repeat(SIZE),
  "template tags": '{{ "'.repeat(SIZE / 4),
  table: `${"|a".repeat(9000)}\n${"|-".repeat(9000)}\n${"a\n".repeat(9000)}`,
  "front matter": `---\na: ${"[".repeat(SIZE)}\n---\n`,
  fields: `---\n${"slug: a\n".repeat(SIZE / 8)}---\n`,
  comments: "<!---->".repeat(SIZE / 7),
  "escaped tags": "\\<a".repeat(20_000),
  anchors: Array.from({ length: 3000 }, (_, n) => `## h${n}\n\n[a](#h${n})\n\n`).join(""),
  addresses: "http://".repeat(SIZE / 7),
};

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const pageOf = (page) =>
  `---\ntitle: Survey ${page}\n---\n\n${textOf(page, 100)}\n:::tip\nGo **early**.\n:::\n\n\`\`\`sh\ncount --birds\n\`\`\`\n`;

function wikiWith(generator) {
  const ending = generator === "mkdocs" ? "md" : "mdx";
  const pages = Array.from({ length: 100 }, (_, page) => [
    `pages/p${page}.${ending}`,
    pageOf(page),
  ]);
  return startWiki({ files: Object.fromEntries(pages), settings: { site: { generator } } });
}

async function save(wiki, page, change) {
  const path = `/api/pages/p${page}`;
  const { text, revision } = await (await wiki.fetch(path)).json();
  const json = { text: change(text), summary: "Add a visit", baseRevision: revision };
  await wiki.idle();
  const start = performance.now();
  const reply = await wiki.fetch(path, { method: "PUT", json, ip: nthAddress(page) });
  await reply.text();
  const time = performance.now() - start;
  await wiki.idle();
  return { time, status: reply.status };
}

async function timeSaves() {
  await using stack = new AsyncDisposableStack();
  const wikis = [];
  for (const generator of GENERATORS)
    wikis.push(stack.adopt(await wikiWith(generator), (wiki) => wiki.stop()));
  const times = wikis.map(() => []);
  // The wikis take turns, so that a busy moment of the machine falls on all alike.
  for (let page = 0; page < WARM_UP + SAMPLES; page += 1) {
    for (const [index, wiki] of wikis.entries()) {
      const { time, status } = await save(wiki, page, (text) => withAddition(text, page));
      if (status !== 200) throw new Error(`A save under ${GENERATORS[index]} answered ${status}.`);
      if (page >= WARM_UP) times[index].push(time);
    }
  }
  const [plain, ...checked] = times.map(median);
  console.log(`Median save with no generator: ${plain.toFixed(1)} ms`);
  for (const [index, time] of checked.entries())
    console.log(`${GENERATORS[index + 1]} adds ${(time - plain).toFixed(1)} ms (target: under 20)`);

  const rows = {};
  for (const [page, [name, text]] of Object.entries(HOSTILE).entries()) {
    rows[name] = {};
    for (const [index, wiki] of wikis.entries()) {
      const { time, status } = await save(wiki, WARM_UP + SAMPLES + page, () => text);
      rows[name][GENERATORS[index]] = `${status} in ${time.toFixed(0)} ms`;
    }
  }
  console.log("Whole saves of hostile pages (target: 2,000 ms at most):");
  console.table(rows);
}

const [generator, ...folders] = process.argv.slice(2);
await (generator ? judgeVersions(generator, folders) : timeSaves());
