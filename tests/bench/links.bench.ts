/** The link filter beside MediaWiki's SpamBlacklist, on the same list and links, with no verdict cache. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildIndex } from "../../src/defences/links/index-builder.ts";
import { readList, ruleLines } from "../../src/defences/links/list.ts";
import { matchLinks } from "../../src/defences/links/matcher.ts";
import { RuleSet } from "../../src/defences/links/rule-set.ts";
import { processorBudget } from "../../src/defences/links/processor-budget.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { WORST_CASES } from "./links/worst-cases.ts";

if (!hasCorpus) {
  console.log(`Skipped: ${NO_CORPUS}.`);
  process.exit();
}

const RUNS = 7;
const folder = mkdtempSync(join(tmpdir(), "hedgerow-links-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const listFile = corpusFile("lists/meta-spam-blacklist-2010-08.txt");
const list = readFileSync(listFile, "utf8");
const urls = ["wikipedia", "curated"].flatMap((name) =>
  readFileSync(corpusFile(`urls/${name}.txt`), "utf8")
    .trimEnd()
    .split("\n"),
);

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** Nine more of each rule, each behind the first word of another, so that they read like real ones. */
function tenfold(text) {
  const rules = ruleLines(text).map((line) => line.text);
  const words = rules.flatMap((rule) => /^\\b([a-z]{3,8})/.exec(rule)?.[1] ?? []);
  const copies = Array.from({ length: rules.length * 9 }, (_, index) => {
    const rule = rules[index % rules.length].replace(/^\\b/, "");
    return `\\b${words[(index * 7919) % words.length]}${rule}`;
  });
  return [...rules, ...copies].join("\n");
}

function prebuild(name, text) {
  const start = performance.now();
  const { rules } = readList(text, "link");
  const index = Buffer.from(buildIndex(rules));
  const took = (performance.now() - start).toFixed(0);
  console.log(
    `${rules.length} rules: index of ${(index.length / 1e6).toFixed(2)} MB built in ${took} ms`,
  );
  return write(name, index.toString("base64"));
}

// Half of the URLs warm the JIT compiler up, and the other half are timed.
const timed = urls.filter((_, index) => index % 2 === 0);
const urlFile = write("urls", timed.join("\n"));
write("urls.first", Array.from({ length: 10 }, (_, index) => timed[index * 37]).join("\n"));
write("urls.warm-up", urls.filter((_, index) => index % 2 === 1).join("\n"));
const [real, large] = [prebuild("real", list), prebuild("large", tenfold(list))];

const script = join(import.meta.dirname, "links/one-process.ts");
const ours = (index, matching) => [
  process.execPath,
  "--expose-gc",
  script,
  index,
  urlFile,
  matching,
];
const commands = {
  peer: [corpusFile("../peer/mediawiki"), "time", urlFile, listFile],
  mediawiki: ours(real, "mediawiki"),
  strict: ours(real, "strict"),
  "mediawiki x10": ours(large, "mediawiki"),
  "strict x10": ours(large, "strict"),
};

// The runs take turns, so that a busy spell slows all alike.
const runs = Array.from({ length: RUNS }, () =>
  Object.values(commands).map(([file, ...args]) =>
    JSON.parse(execFileSync(file, args, { encoding: "utf8" })),
  ),
);
const best = Object.fromEntries(
  Object.keys(commands).map((name, column) => {
    const least = (figure) => Math.min(...runs.map((run) => run[column][figure]));
    const figures = Object.keys(runs[0][column]).map((figure) => [
      figure,
      Number(least(figure).toPrecision(3)),
    ]);
    return [name, Object.fromEntries(figures)];
  }),
);
console.log(`\nMilliseconds for 1, 10 and 100 links; the best of ${RUNS} processes for each`);
console.table(best);

function report(name, value, bound, target) {
  const holds = bound === "at least" ? value >= target : value <= target;
  console.log(`${holds ? "ok  " : "MISS"} ${name}: ${value.toFixed(1)} (${bound} ${target})`);
  if (!holds) process.exitCode = 1;
}

for (const [matching, target] of Object.entries({ mediawiki: 200, strict: 100 })) {
  const [{ peer }, own, tenTimes] = [best, best[matching], best[`${matching} x10`]];
  report(`${matching}: times faster, warm`, peer.warm10 / own.warm10, "at least", target);
  report(`${matching}: times faster, cold`, peer.cold10 / own.cold10, "at least", 5);
  report(
    `${matching}: times slower with ten times the rules`,
    tenTimes.warm10 / own.warm10,
    "at most",
    2,
  );
  report(`${matching}: MB with ten times the rules`, tenTimes.megabytes, "at most", 50);
}

console.log("\nMilliseconds for one save's check, strict");
const ruleSet = (text) => RuleSet.of("list", "link", readList(text, "link").rules);
const cases = { "5,000 real links": { links: urls.slice(0, 5000) }, ...WORST_CASES };
for (const [name, { rules = "", whitelist = "", links }] of Object.entries(cases)) {
  const lists = {
    blacklists: [ruleSet(list), ruleSet(rules)],
    whitelist: ruleSet(whitelist),
    matching: "strict",
  };
  const [start, used] = [performance.now(), process.threadCpuUsage()];
  const unchecked = matchLinks(lists, links, processorBudget()).some((hit) => hit.unchecked);
  const { user, system } = process.threadCpuUsage(used);
  const outcome = `${unchecked ? "refused as unchecked" : "checked"} in ${(performance.now() - start).toFixed(0)} ms`;
  report(`${name}, ${outcome}; on the processor`, (user + system) / 1000, "at most", 250);
}
