import { describe, expect, test } from "vitest";
import { DAY, HOUR, SECOND } from "../../../src/core/clock.ts";
import { vandalSchema } from "../../../src/settings/sections/vandal.ts";
import { LEDGER_CAP } from "../../../src/defences/vandal/ledger.ts";
import { explainScore, scoreAt } from "../../../src/defences/vandal/score.ts";

const NOW = Date.UTC(2026, 0, 7);
const OURS = vandalSchema.parse({});
const WIKIMEDIA = vandalSchema.parse({ preset: "wikimedia" });

const edit = (secondsAgo, fields = {}) => ({
  kind: "edit",
  page: "Home",
  oldSize: 1000,
  newSize: 1000,
  time: NOW - secondsAgo * SECOND,
  ...fields,
});

/** The number of the first of these events to cross the max score, or null. */
function crossingAt(settings, count, secondsApart, fieldsOf) {
  const ledger = [];
  for (let index = 0; index < count; index++) {
    ledger.push(edit(-index * secondsApart, fieldsOf(index)));
    if (scoreAt(settings, ledger, ledger[index].time).crossed) return index + 1;
  }
  return null;
}

describe("Wikimedia's formula", () => {
  test.each([
    ["text that was empty", { oldSize: 0, newSize: 500 }, 0],
    ["blanking", { newSize: 0 }, 4],
    ["no change in length", {}, 0.6],
    ["a quarter shorter", { newSize: 750 }, 0.85],
    ["a quarter longer", { newSize: 1250 }, 0.85],
    ["ten times as long", { newSize: 10_000 }, 3],
    ["a title half as long again", { kind: "move", oldSize: 10, newSize: 15 }, 0.85],
    ["a title ten times as long", { kind: "move", oldSize: 10, newSize: 100 }, 1.5],
    ["a new page", { kind: "create" }, 0.4],
    ["a deletion", { kind: "delete" }, 0.5],
    ["a link filter hit", { kind: "link-hit" }, 0],
    ["an edit that the model doubts", { probability: 1 }, 0.6],
  ])("%s, a second ago, scores its points once", (_name, fields, points) => {
    expect(scoreAt(WIKIMEDIA, [edit(1, fields)], NOW).score).toBeCloseTo(points);
  });

  test("a text edit scores at least half its weight", () => {
    const settings = vandalSchema.parse({ preset: "wikimedia", textEditScores: { body: 4 } });
    expect(scoreAt(settings, [edit(1)], NOW).score).toBe(2);
  });

  test.each([
    [-5, 2],
    [0, 2],
    [0.8, 1.25],
    [2, 0.5],
    [5, 0.2],
    [7199, 0.2],
    [7200, 0],
  ])("an action %d seconds old counts %d times", (age, factor) => {
    expect(scoreAt(WIKIMEDIA, [edit(age, { newSize: 0 })], NOW).score).toBeCloseTo(4 * factor);
  });

  test.each([
    [["A"], 2 / 3],
    [["A", "B", "C", "D"], 0.5],
    [["X", "Y"], 1],
  ])("two recent pages after the old pages %j scale the sum by %d", (pages, spread) => {
    const old = pages.map((page) => edit(DAY / SECOND, { page }));
    const ledger = [...old, edit(1, { page: "X" }), edit(1, { page: "Y" })];
    expect(scoreAt(WIKIMEDIA, ledger, NOW).score).toBeCloseTo(1.2 * spread);
  });

  test("a blanking every 10 seconds crosses at the 85th: 8 + 84 × 0.8", () => {
    expect(crossingAt(WIKIMEDIA, 100, 10, () => ({ newSize: 0 }))).toBe(85);
  });

  test("the ledger is long enough for a flood of new pages to cross", () => {
    const flood = Array.from({ length: LEDGER_CAP }, (_, index) =>
      edit((LEDGER_CAP - 1 - index) * 7, { kind: "create", page: `Page ${index}` }),
    );
    expect(scoreAt(WIKIMEDIA, flood, NOW).crossed).toBe(true);
  });

  test("the most extreme age settings still give a score", () => {
    const settings = vandalSchema.parse({ ageMultiplier: 0, ageDecay: 1000 });
    expect(scoreAt(settings, [edit(0)], NOW).score).toBeCloseTo(0.6 * 0.2);
  });

  test("a score equal to the max has not crossed it", () => {
    const settings = vandalSchema.parse({ preset: "wikimedia", maxScore: 4 });
    expect(scoreAt(settings, [edit(1, { newSize: 0 })], NOW).crossed).toBe(false);
  });

  test("with a decay of 1, an action counts the same at any age", () => {
    const settings = vandalSchema.parse({ ageDecay: 1, ageMultiplier: 1.5 });
    expect(scoreAt(settings, [edit(0), edit(3600)], NOW).score).toBeCloseTo(2 * 0.6 * 1.5);
  });
});

describe("our defaults", () => {
  test("the example in the manual comes to 28.4", () => {
    const ledger = [
      edit(3600, { kind: "link-hit" }),
      edit(900, { newSize: 1100, probability: 0.5 }),
      edit(0, { newSize: 0, probability: 0.99 }),
    ];
    const { score, parts } = scoreAt(OURS, ledger, NOW);
    expect(parts.map(({ ageFactor }) => ageFactor)).toEqual(
      [0.5, 1, 2].map((n) => expect.closeTo(n)),
    );
    expect(score).toBeCloseTo(4 * 0.5 + (0.7 + 2) * 1 + (4 + 8 * 0.99 ** 2) * 2);
    expect(score).toBeCloseTo(28.4, 1);
  });

  test.each([
    ["one page", () => "Home"],
    ["different pages", (index) => `Page ${index}`],
  ])("blanking %s every 10 seconds crosses at the fourth attempt", (_name, pageOf) => {
    const blanking = (index) => ({ page: pageOf(index), newSize: 0, probability: 0.98 });
    expect(crossingAt(OURS, 8, 10, blanking)).toBe(4);
  });

  test("eight saves in a minute never cross, even if each triples a page", () => {
    const tripling = (index) => ({ page: `Page ${index}`, newSize: 3000, probability: 0.4 });
    expect(crossingAt(OURS, 8, 7, tripling)).toBeNull();
  });

  test("twenty saves to a page in ten minutes never cross", () => {
    expect(crossingAt(OURS, 20, 30, () => ({ newSize: 1400, probability: 0.3 }))).toBeNull();
  });

  test("a save every minute all day never crosses", () => {
    expect(crossingAt(OURS, 480, 60, () => ({ newSize: 1020, probability: 0.05 }))).toBeNull();
  });

  test("an approval takes points off, but not below zero", () => {
    const held = edit(0, { probability: 0.9 });
    const approval = edit(0, { kind: "approved" });
    expect(scoreAt(OURS, [held, approval], NOW).score).toBeLessThan(3);
    expect(scoreAt(OURS, [approval], NOW).score).toBe(0);
  });

  const many = (count, secondsAgo, fields?) =>
    Array.from({ length: count }, () => edit(secondsAgo, fields));
  const YESTERDAY = DAY / SECOND;

  test.each([
    ["ten good edits", many(10, YESTERDAY), 0.8],
    ["a hundred good edits", many(100, YESTERDAY), 0.5],
    ["ten edits within the period", many(10, HOUR / SECOND), 1],
    ["ten edits that were held", many(10, YESTERDAY, { probability: 0.9 }), 1],
    [
      "ten edits and a rollback",
      [...many(10, YESTERDAY), edit(9000, { kind: "rolled-back" })],
      0.9,
    ],
  ])("a history of %s scales the score by the right share", (_name, past, share) => {
    const { score, parts, history } = scoreAt(OURS, [...past, edit(0)], NOW);
    const sum = parts.reduce((total, part) => total + part.points * part.ageFactor, 0);
    expect(history).toBeCloseTo(share);
    expect(score).toBeCloseTo(sum * share);
  });

  test("the explanation gives the score as it stood after each event", () => {
    const { timeline, score } = explainScore(OURS, [edit(9000), edit(3600), edit(3600)], NOW);
    expect(timeline.map((point) => point.score)).toEqual(
      [1.2, 1.445, 2.645].map((n) => expect.closeTo(n)),
    );
    expect(score).toBeCloseTo(0.6 * 0.98);
  });
});

describe("settings", () => {
  test("a value that the owner sets wins over the preset", () => {
    const settings = vandalSchema.parse({ preset: "wikimedia", actionScores: { rejected: 3 } });
    expect(settings).toMatchObject({ ageDecay: 2, actionScores: { rejected: 3, delete: 0.5 } });
  });

  test("a value out of range says what to use", () => {
    const { error } = vandalSchema.safeParse({ holdThreshold: 50 });
    expect(error.issues[0].message).toBe("Use a number from 0 to 1, such as 0.5.");
  });
});
