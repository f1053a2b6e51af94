import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { shareRuns, takeTurnsByKey } from "../../../src/storage/in-turn.ts";

test("a job waits for those with its key, even failed ones, and for no others", async () => {
  const inTurn = takeTurnsByKey();
  const first = Promise.withResolvers();
  const done = [];
  const jobs = Promise.allSettled([
    inTurn("a", () => first.promise),
    inTurn("a", async () => done.push("a")),
    inTurn("b", async () => done.push("b")),
  ]);
  await setImmediate();
  expect(done).toEqual(["b"]);
  first.reject(new Error("failed"));
  await jobs;
  expect(done).toEqual(["b", "a"]);
});

test("callers share a run, but never one that began before they asked", async () => {
  const shared = shareRuns();
  const [owner, started, finish] = [{}, Promise.withResolvers(), Promise.withResolvers()];
  let runs = 0;
  const ask = () =>
    shared(owner, async () => {
      const run = ++runs;
      started.resolve();
      await finish.promise;
      return run;
    });
  const early = [ask(), ask()];
  await started.promise;
  const late = [ask(), ask(), ask()];
  finish.resolve();
  expect(await Promise.all([...early, ...late])).toEqual([1, 1, 2, 2, 2]);
});
