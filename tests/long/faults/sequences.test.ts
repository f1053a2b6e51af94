import fc from "fast-check";
import { expect, test } from "vitest";
import { ADDRESSES, SECTIONS, SITES, startModel, TITLES } from "./model.ts";

// For a longer search: HEDGEROW_TEST_SEED=7 HEDGEROW_TEST_RUNS=200 npx vitest run sequences
const seed = Number(process.env.HEDGEROW_TEST_SEED ?? 13);
const numRuns = Number(process.env.HEDGEROW_TEST_RUNS ?? 8);

const WEIGHTS = {
  save: 12,
  twoSaves: 2,
  move: 3,
  delete: 1,
  undo: 2,
  restore: 2,
  rollback: 2,
  hold: 2,
  approve: 4,
  reject: 2,
  approveAndReject: 1,
  protect: 2,
  block: 1,
  list: 1,
  fault: 5,
  upkeep: 2,
};
const step = fc.record({
  kind: fc.constantFrom(
    ...Object.entries(WEIGHTS).flatMap(([kind, weight]) => Array(weight).fill(kind)),
  ),
  title: fc.constantFrom(...TITLES),
  other: fc.constantFrom(...TITLES),
  who: fc.nat(ADDRESSES.length - 1),
  section: fc.constantFrom(...SECTIONS),
  site: fc.constantFrom(null, ...SITES),
  index: fc.nat(5),
  on: fc.boolean(),
  fault: fc.constantFrom(null, null, null, "down", "down", "mute", "picky", "sick"),
});

test(
  "in any sequence of work and faults, no edit is lost, no title has two files, no rule is passed and the queue drains",
  { timeout: numRuns * 20_000 },
  async () => {
    const seen = new Set();
    const holds = fc.asyncProperty(
      fc.array(step, { minLength: 45, maxLength: 45 }),
      async (steps) => {
        const { play, finish } = await startModel();
        for (const next of steps) await play(next);
        for (const outcome of await finish()) seen.add(outcome);
      },
    );
    await fc.assert(holds, { seed, numRuns, unbiased: true, endOnFailure: true });
    // Sequences in which nothing succeeds would prove nothing.
    const done = ["move", "delete", "undo", "restore", "rollback", "approve", "reject", "list"];
    expect([...seen]).toEqual(
      expect.arrayContaining([
        ...done.map((verb) => `${verb} 200`),
        "save saved",
        "held, then published",
        "queued, then published",
        "queued, then held",
      ]),
    );
  },
);
