import { vandalSchema } from "../../src/settings/sections/vandal.ts";
import { corpusFolder, DATA_SETS } from "./corpus.ts";
import { crossValidate, FOLDS } from "./cross-validate.ts";
import { rocAuc, shareHeld, type Scored } from "./metrics.ts";
import { seededPick } from "./random.ts";
import { readTimelines, replay } from "./replay.ts";
import { moderatedTimelines } from "./replay-moderated.ts";
import { loadTrainingSet } from "./train.ts";

const SPLIT_SEEDS = [21, 22, 23];
const RESAMPLES = 100;
const DEFAULTS = vandalSchema.parse({});

type Row = Scored & { page: string };

const pick = seededPick(1);

/** The mean over the splits, and the range of nine in ten resamplings of whole pages. */
function estimate(splits: Row[][], measure: (rows: Row[]) => number): string {
  const mean = splits.reduce((sum, rows) => sum + measure(rows), 0) / splits.length;
  const resampled = splits.flatMap((rows) => {
    const pages = [...Map.groupBy(rows, ({ page }) => page).values()];
    return Array.from({ length: RESAMPLES }, () => measure(pages.flatMap(() => pick(pages))));
  });
  resampled.sort((a, b) => a - b);
  const at = (share: number): string => resampled[Math.floor(share * resampled.length)]!.toFixed(3);
  return `${mean.toFixed(3)} (${at(0.05)} to ${at(0.95)})`;
}

const corpus = corpusFolder();
const trainingSet = loadTrainingSet(corpus);
const splits = SPLIT_SEEDS.map((seed) => crossValidate(trainingSet, seed));

console.log(`${FOLDS}-fold cross-validation grouped by page, over ${splits.length} splits`);
console.table(
  DATA_SETS.map((set) => {
    const own = splits.map((rows) => rows.filter((row) => row.set === set));
    return {
      set,
      "ROC-AUC": estimate(own, rocAuc),
      "bad held": estimate(own, (rows) => shareHeld(rows, true, DEFAULTS.holdThreshold)),
      "good held": estimate(own, (rows) => shareHeld(rows, false, DEFAULTS.holdThreshold)),
    };
  }),
);

const [split = []] = splits;
const unseen = new Map(split.map(({ id, probability }) => [id, probability]));
const timelines = {
  "No learning, no moderator": readTimelines(corpus, unseen),
  "Learning, verdicts after a day": moderatedTimelines(corpus, DEFAULTS, split, 24 * 3600),
  "Learning, verdicts after 5 minutes": moderatedTimelines(corpus, DEFAULTS, split, 300),
};
const candidates = [
  { preset: "wikimedia" },
  { preset: "hedgerow" },
  ...[16, 24, 32].map((suspicionScore) => ({ suspicionScore })),
];
for (const [title, editors] of Object.entries(timelines)) {
  console.log(`${title}. Each edit is scored by a model that never saw its page`);
  console.table(
    candidates.map((candidate) => ({
      settings: Object.entries(candidate).flat().join(" "),
      ...replay(vandalSchema.parse(candidate), editors),
    })),
  );
  const scored = editors
    .filter(({ benign }) => !benign)
    .map(({ ledger }) => ledger.flatMap(({ probability }) => probability ?? []))
    .filter((probabilities) => probabilities.length > 0);
  const held = scored.filter((own) => Math.max(...own) > DEFAULTS.holdThreshold);
  console.log(
    `Of ${scored.length} spammers with text in the data, ${held.length} had an edit held`,
  );
}
