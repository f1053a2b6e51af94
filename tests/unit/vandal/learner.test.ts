import fc from "fast-check";
import { expect, test } from "vitest";
import { examineEdit } from "../../../src/defences/vandal/assess.ts";
import { lessonSchema } from "../../../src/defences/vandal/learning/lesson.ts";
import {
  decodeLearned,
  emptyLearned,
  encodeLearned,
} from "../../../src/defences/vandal/learning/state.ts";
import { teach } from "../../../src/defences/vandal/learning/teach.ts";
import { PAGE, SENTENCES } from "../../support/sample-edits.ts";

const examine = (learned, line) =>
  examineEdit(
    { holdThreshold: 0.5 },
    { before: PAGE, after: `${PAGE}\n${line}\n`, summary: "Add a note", anonymous: true },
    learned,
  );

function taught(line, verdict, source, times = 1, learned = emptyLearned()) {
  for (let time = 0; time < times; time++)
    teach(learned, examine(learned, line).lesson, verdict, source);
  return learned;
}

const oddsOf = ({ probability }) => Math.log(probability / (1 - probability));
const citing = (url) => `The frost dates are in [the county table](${url}).`;

test.each([
  "The committee met on Tuesday and agreed to move the tool shed behind the north fence",
  "Комитет собрался во вторник и решил перенести сарай для инструментов за северный забор",
  "委员会星期二开会决定把工具棚搬到北边的围栏后面并且重新粉刷",
])("a near-copy of an undone edit is held until one is approved: %s", (line) => {
  const copy = `${line} 2024`;
  expect(examine(emptyLearned(), copy).hold).toBe(false);
  const learned = taught(line, "bad", "moderator");
  expect(examine(learned, copy).hold).toBe(true);
  expect(SENTENCES.filter((other) => examine(learned, other).hold)).toEqual([]);
  expect(examine(taught(copy, "good", "moderator", 1, learned), copy).hold).toBe(false);
});

test.each([
  ["https://frost-tables.net/a", true],
  ["https://frost.blogspot.com/a", true],
  ["https://github.com/frost/tables", true],
  ["https://stackoverflow.com/q/1", false],
  ["https://en.wikipedia.org/wiki/Frost", false],
])("one undone edit holds its site, unless the site is famous: %s", (url, isHeld) => {
  const learned = taught(citing(url), "bad", "moderator");
  expect(examine(learned, `Sowing depths: see [chapter 4](${url}/more).`).hold).toBe(isHeld);
});

test("however often strangers repeat a lesson, it moves the log-odds by 1 at most", () => {
  const line = citing("https://frost-tables.net/a");
  const start = oddsOf(examine(emptyLearned(), line));
  for (const [verdict, source] of [
    ["good", "stood"],
    ["good", "stranger"],
    ["bad", "stranger"],
  ]) {
    const moved = oddsOf(examine(taught(line, verdict, source, 100), line)) - start;
    expect(Math.abs(moved)).toBeLessThan(1.001);
  }
});

test("any text gives a lesson that can be stored, and a state that reads back", () => {
  const learned = emptyLearned();
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), fc.boolean(), (line, isBad) => {
      const { lesson, probability } = examine(learned, line);
      expect(probability).toBeGreaterThanOrEqual(0);
      const stored = lessonSchema.parse(JSON.parse(JSON.stringify(lesson)));
      teach(learned, stored, isBad ? "bad" : "good", "moderator");
    }),
    { seed: 1 },
  );
  const text = encodeLearned(learned);
  expect(Buffer.compare(decodeLearned(text).bytes, learned.bytes)).toBe(0);
  expect(decodeLearned(text.slice(0, -20))).toBeNull();
});
