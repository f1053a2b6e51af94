import { diffTexts } from "../../src/wiki/diff.ts";
import { renderMarkdown } from "../../src/wiki/markdown/render.ts";
import { writtenLinks } from "../../src/wiki/markdown/rewrite-links.ts";
import { mergeText } from "../../src/wiki/merge.ts";
import { readEntry } from "../../src/wiki/search/entry.ts";
import { highlightLimit } from "../../src/wiki/time-limit.ts";
import { HOSTILE_PAGES, HOSTILE_REVISIONS } from "./text/hostile-pages.ts";

const TARGET_MS = 2000;
const place = {
  title: "A/B",
  pagesFolder: "pages",
  highlightLimit,
  find: async (paths) => paths.map(() => null),
};

/** This thread's processor time, which other work on the machine disturbs least. */
function now() {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

async function report(job, inputs, work) {
  const times = [];
  for (const [name, build] of Object.entries(inputs)) {
    const input = build();
    const start = now();
    await work(input);
    times.push({ name, ms: Math.round(now() - start) });
  }
  times.sort((one, other) => other.ms - one.ms);
  const slowest = times.slice(0, 3).map(({ name, ms }) => `${ms} ms (${name})`);
  console.log(
    `${job}, slowest of ${times.length} inputs: ${slowest.join(", ")}; target ${TARGET_MS} ms`,
  );
  if (times[0].ms > TARGET_MS) process.exitCode = 1;
}

let largest = 0;
await report("Render", HOSTILE_PAGES, async (text) => {
  largest = Math.max(largest, Buffer.byteLength((await renderMarkdown(text, place)).html));
});
await report("Render as MDX", HOSTILE_PAGES, (text) =>
  renderMarkdown(`<Ab/>\n\n${text}`, { ...place, mdx: true }),
);
console.log(`Largest HTML: ${(largest / 1e6).toFixed(1)} MB; a function may reply with 6 MB`);
await report("Index", HOSTILE_PAGES, (text) =>
  readEntry({ path: "pages/A.md", blob: "" }, "A", text),
);
await report("Find links for a move", HOSTILE_PAGES, writtenLinks);
await report("Diff", HOSTILE_REVISIONS, ([base, mine]) => diffTexts(base, mine));
await report("Merge", HOSTILE_REVISIONS, ([base, mine, theirs]) => mergeText(base, mine, theirs));
