import { beforeEach, expect, test } from "vitest";
import { readExamples } from "../../../scripts/train-model/corpus.ts";
import { rocAuc, shareHeld } from "../../../scripts/train-model/metrics.ts";
import { readTimelines, replay } from "../../../scripts/train-model/replay.ts";
import { vandalSchema } from "../../../src/settings/sections/vandal.ts";
import { assessEdit, assessLines } from "../../../src/defences/vandal/assess.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../../support/corpus.ts";
import { realWikiEdits } from "../../unit/vandal/real-wiki-edits.ts";

const DEFAULTS = vandalSchema.parse({});

let scored;
const scoredEdits = () =>
  (scored ??= readExamples(corpusFile(".")).map((example) => ({
    ...example,
    ...assessLines(DEFAULTS, example.edit),
  })));

beforeEach(({ skip }) => skip(!hasCorpus, NO_CORPUS));

// Not an estimate, which `npm run train:evaluate` gives. It fails if features change and weights do not.
test("the shipped weights fit the edits that they were trained on", () => {
  const { pan10, ikiwiki } = Object.groupBy(scoredEdits(), ({ set }) => set);
  expect(rocAuc(pan10)).toBeGreaterThan(0.96);
  expect(rocAuc(ikiwiki)).toBeGreaterThan(0.97);
  expect(shareHeld(ikiwiki, true, DEFAULTS.holdThreshold)).toBeGreaterThan(0.7);
  expect(shareHeld(ikiwiki, false, DEFAULTS.holdThreshold)).toBeLessThan(0.01);
});

test.each(["hedgerow", "wikimedia"])(
  "with the %s preset, no benign editor of the timelines reaches half the max score",
  (preset) => {
    const probabilities = new Map(scoredEdits().map(({ id, probability }) => [id, probability]));
    const settings = vandalSchema.parse({ preset });
    const result = replay(settings, readTimelines(corpusFile("."), probabilities));
    expect(result).toMatchObject({ benign: 844, benignStopped: 0 });
    expect(result.highestBenignScore).toBeLessThan(settings.maxScore / 2);
  },
);

test("of each kind of anonymous, unexplained edit to a real wiki, 99 in 100 are published", () => {
  for (const [kind, edits] of Object.entries(realWikiEdits())) {
    const held = edits.filter(
      (edit) => assessEdit(DEFAULTS, { ...edit, summary: "", anonymous: true }).hold,
    );
    expect(edits.length, kind).toBeGreaterThan(50);
    expect(held.length / edits.length, kind).toBeLessThan(0.01);
  }
});
