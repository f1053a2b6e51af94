/** Times one index in a new process and prints JSON. Arguments: index file, URL file, matching. */
import { readFileSync } from "node:fs";
import { matchLinks } from "../../../src/defences/links/matcher.ts";
import { RuleIndex } from "../../../src/defences/links/rule-index.ts";
import { RuleSet } from "../../../src/defences/links/rule-set.ts";
import { processorBudget } from "../../../src/defences/links/processor-budget.ts";

const [indexFile, urlFile, matching] = process.argv.slice(2);
const readLines = (file) => readFileSync(file, "utf8").trimEnd().split("\n");
const firstLinks = readLines(`${urlFile}.first`);

// The links of each round are those that the peer takes.
const linksOf = (from, size, round) =>
  Array.from({ length: size }, (_, i) => from[((round * size + i) * 37) % from.length]);

function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

function memory() {
  // Buffers are freed one collection late.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

let lists;
const check = (links) => matchLinks(lists, links, processorBudget());
const cold10 = time(() => {
  const index = new RuleIndex(Buffer.from(readFileSync(indexFile, "latin1"), "base64"));
  lists = { blacklists: [new RuleSet("list", "link", index)], whitelist: null, matching };
  check(firstLinks);
});

// Read only now, or collecting their garbage would be part of the cold figure.
const urls = readLines(urlFile);
const otherUrls = readLines(`${urlFile}.warm-up`);
for (let round = 0; round < 3000; round++) check(linksOf(otherUrls, 10, round));

function warm(size, rounds) {
  const times = Array.from({ length: rounds }, (_, round) => {
    const links = linksOf(urls, size, round);
    return time(() => check(links));
  });
  return times.sort((one, other) => one - other)[rounds >> 1];
}

const figures = { cold10, warm1: warm(1, 301), warm10: warm(10, 101), warm100: warm(100, 21) };
const withIndex = memory();
lists = null;
console.log(JSON.stringify({ ...figures, megabytes: (withIndex - memory()) / 1e6 }));
