import { backendOver, openServices } from "../../../src/upkeep/open-backend.ts";
import { catchUp } from "../../../src/editing/catch-up.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/schema.ts";
import { authorOf } from "../../../src/storage/commit-message.ts";
import { searchPages } from "../../../src/wiki/search/search.ts";
import { backlinks, completeTitles } from "../../../src/wiki/search/titles.ts";
import { hanOfRank, titleOfPage, wordOfRank } from "./made-up-wiki.ts";

const pending = [];
const backend = backendOver(openServices(JSON.parse(process.argv[2])), {
  waitUntil: (work) => pending.push(work),
});

async function search(query, shouldFind = true) {
  const { total, complete } = await searchPages(backend, DEFAULT_SETTINGS, query);
  if (!complete || total > 0 !== shouldFind)
    throw new Error(`"${query}" gave ${total} pages (complete: ${complete}).`);
}

/** On a busy machine, building the index can take more than one search. */
async function searchUntilComplete() {
  while (!(await searchPages(backend, DEFAULT_SETTINGS, wordOfRank(500))).complete);
}

async function edit() {
  const writes = [{ path: "pages/New.md", expected: null, content: Buffer.from("quagga") }];
  await backend.content.commit({
    writes,
    author: authorOf("Bench"),
    time: Date.now(),
    message: "Add a page",
  });
  await catchUp(backend);
}

const ONCE = {
  catchUp: () => catchUp(backend),
  first: searchUntilComplete,
  edit,
  edited: () => search("quagga"),
};
/** Each round asks for something else, so that no cache of texts helps. */
const REPEATED = {
  "common word": (round) => search(wordOfRank(round + 1)),
  "rare word": (round) => search(wordOfRank(round + 5000)),
  "three words": (round) => search([1, 2, round + 30].map(wordOfRank).join(" ")),
  typo: (round) => search(`x${wordOfRank(round + 6000)}`),
  "no match": (round) => search(`qqxxyyww${wordOfRank(round)}`, false),
  Chinese: (round) => search([1, round + 1].map(hanOfRank).join("")),
  backlinks: (round) => backlinks(backend, DEFAULT_SETTINGS, titleOfPage(round)),
  completion: (round) => completeTitles(backend, DEFAULT_SETTINGS, wordOfRank(round).slice(0, 2)),
};

process.on("message", async (job) => {
  const times = [];
  const cpuBefore = process.cpuUsage();
  for (let round = 0; round < (job in ONCE ? 1 : 40); round++) {
    const start = performance.now();
    await (ONCE[job] ?? REPEATED[job])(round);
    times.push(performance.now() - start);
  }
  const { user, system } = process.cpuUsage(cpuBefore);
  await Promise.all(pending.splice(0));
  process.send({
    times,
    cpuMs: (user + system) / 1000,
    peakMb: Math.round(process.resourceUsage().maxRSS / 1024),
  });
});
process.send("ready");
