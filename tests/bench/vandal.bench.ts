import { statSync } from "node:fs";
import { readExamples, readWiki, WIKIS } from "../../scripts/train-model/corpus.ts";
import { LIMITS } from "../../src/core/limits.ts";
import { vandalSchema } from "../../src/settings/sections/vandal.ts";
import { assessEdit, assessLines, examineLines } from "../../src/defences/vandal/assess.ts";
import { emptyLearned, encodeLearned } from "../../src/defences/vandal/learning/state.ts";
import { teach } from "../../src/defences/vandal/learning/teach.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { CODE, PAGE, REFERENCES, SENTENCES } from "../support/sample-edits.ts";

const DEFAULTS = vandalSchema.parse({});
const assess = (before, after) =>
  assessEdit(DEFAULTS, { before, after, summary: "", anonymous: true });

function cpuMs(work, rounds = 1) {
  const start = process.cpuUsage();
  for (let round = 0; round < rounds; round++) work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / rounds;
}

function perEdit(label, edits, work) {
  for (const edit of edits) work(edit);
  const times = edits.map((edit) => {
    const start = performance.now();
    work(edit);
    return performance.now() - start;
  });
  times.sort((a, b) => a - b);
  const at = (share) => times[Math.floor(share * times.length)].toFixed(2);
  console.log(`${label}: median ${at(0.5)} ms (target under 1), 90th percentile ${at(0.9)} ms`);
}

const weights = statSync(new URL("../../src/defences/vandal/model/weights.json", import.meta.url));
console.log(`Weights: ${(weights.size / 1000).toFixed(0)} KB (target under 300)`);
console.log(`First edit, with unpacking: ${cpuMs(() => assess(null, "Hello")).toFixed(0)} ms`);

const page = PAGE.repeat(20);
const additions = Array(50).fill([SENTENCES, CODE, REFERENCES]).flat(2);
perEdit("An addition to a 9 KB page", additions, (text) => assess(page, page + text));
if (hasCorpus) {
  const edits = readExamples(corpusFile(".")).map(({ edit }) => edit);
  perEdit(`${edits.length} real edits`, edits, (edit) => assessLines(DEFAULTS, edit));
  const learned = emptyLearned();
  const wikiEdits = WIKIS.flatMap((name) => readWiki(corpusFile("."), name));
  perEdit(`${wikiEdits.length} edits of whole wikis, scored and learned from`, wikiEdits, (row) => {
    const { lesson } = examineLines(DEFAULTS, row.edit, learned);
    teach(learned, lesson, row.bad ? "bad" : "good", "moderator");
  });
  console.log(`Learned state: ${(encodeLearned(learned).length / 1000).toFixed(0)} KB`);
} else console.log(`Real edits skipped: ${NO_CORPUS}`);

const PIECES = {
  prose: (n) => `Plot ${n} was dug by member ${n.toString(36)} in spring.\n`,
  links: (n) => `[site ${n}](https://docs.site${n}.org/guide/${n})\n`,
  "doubtful sentences": (n) => `Hey, plot ${n} is wet. `,
  "one word": () => "abcdefghij",
  punctuation: () => "[`](http://a-",
  "white space": () => " \t",
  Chinese: (n) => String.fromCodePoint(0x4e00 + ((n * 7919) % 20_000)),
};

function textOf(piece, bytes) {
  const parts = [];
  for (let size = 0; size < bytes; size += Buffer.byteLength(parts.at(-1))) {
    parts.push(piece(parts.length));
  }
  return `Start ${parts.join("")} end`;
}

console.log("At the page limit, and that time over the time for a quarter (linear is 4):");
for (const [name, piece] of Object.entries(PIECES)) {
  const [small, large] = [4, 1].map((share) => {
    const text = textOf(piece, LIMITS.pageBytes / share);
    const rewrite = () => assess(text.toUpperCase().slice(0, 1000), text);
    return Math.min(...[1, 2, 3].map(() => cpuMs(rewrite, share)));
  });
  console.log(`  ${name}: ${large.toFixed(0)} ms, ratio ${(large / small).toFixed(1)}`);
}
