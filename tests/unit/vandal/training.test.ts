import { expect, test } from "vitest";
import { fit } from "../../../scripts/train-model/logistic-regression.ts";
import { rocAuc } from "../../../scripts/train-model/metrics.ts";
import { writtenExamples } from "../../../scripts/train-model/written.ts";
import {
  logOdds,
  packModel,
  sigmoid,
  tokenGroup,
  unpackModel,
} from "../../../src/defences/vandal/model/linear-model.ts";

const OPTIONS = { penalty: 0.01, leastWeight: 1, mostTokens: 100 };
const features = (word) => ({ signals: {}, groups: [tokenGroup(1, 1, [word])] });
const counted = (word, bad, good, stratum?) => [
  { features: features(word), bad: true, weight: bad, stratum },
  { features: features(word), bad: false, weight: good, stratum },
];

test("a fitted model gives back the rates in its data, also after packing", () => {
  const model = fit([...counted("spam", 90, 10), ...counted("ham", 20, 80)], OPTIONS);
  const shipped = unpackModel(packModel(model));
  expect(sigmoid(logOdds(shipped, features("spam")))).toBeCloseTo(0.9, 1);
  expect(sigmoid(logOdds(shipped, features("ham")))).toBeCloseTo(0.2, 1);
});

test("a data set's own rate of bad edits stays out of the model", () => {
  const model = fit([...counted("word", 10, 90), ...counted("word", 500, 500, "other")], OPTIONS);
  expect(sigmoid(logOdds(model, features("word")))).toBeCloseTo(0.1, 1);
});

test("a cost tilts the fit, but does not make a rare token common", () => {
  const [bad, good] = counted("word", 50, 50);
  const rare = { features: features("rare"), bad: true, weight: 1, cost: 3 };
  const model = fit([{ ...bad, cost: 3 }, good, rare], { ...OPTIONS, leastWeight: 2 });
  expect(sigmoid(logOdds(model, features("word")))).toBeCloseTo(0.75, 1);
  expect(model.tokens.size).toBe(1);
});

test("the written examples are the same every time", () => {
  const make = () => writtenExamples(["https://a.org/x", "https://b.org/"], ["c.biz", "d.biz"]);
  expect(make()).toEqual(make());
});

test("ROC-AUC counts a tie as half a win", () => {
  const rows = [0.1, 0.5].map((probability) => ({ bad: false, probability }));
  rows.push(...[0.5, 0.9].map((probability) => ({ bad: true, probability })));
  expect(rocAuc(rows)).toBe(3.5 / 4);
});
