import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { initRepository } from "../../../src/storage/git/init.ts";
import { addHistory } from "../../support/long-history.ts";
import { commitTo, gitIn, localRepository, write } from "../../support/stores.ts";

let repository, store;
beforeEach(async () => {
  repository = await localRepository();
  store = repository.open();
  await commitTo(store, [write("pages/old.md", "one")]);
});
afterEach(() => repository.remove());

const grow = (commits) => addHistory(repository.dir, commits, (n) => `pages/${n}.md`);
const authorsOf = async (path, from?) =>
  (await store.history({ path, from, limit: 5 })).map(({ author }) => author.name);

/** By git's own count, the commits that it passes over without comparing their folders. */
function skippedCommits(dir) {
  const env = { PATH: process.env.PATH, GIT_TRACE2_PERF: "1" };
  const { stderr } = spawnSync("git", ["rev-list", "HEAD", "--", "pages/old.md"], {
    cwd: dir,
    env,
  });
  return Number(/"definitely_not":(\d+)/.exec(String(stderr))?.[1] ?? 0);
}

test.each([
  ["a fresh clone", ["status"]],
  ["a clone whose graph git gc wrote without paths", ["gc", "-q"]],
])("after the first start in %s, git skips the commits to other pages", async (_, command) => {
  grow(40);
  repository.git("clone", "-q", "--no-local", ".", "../clone");
  const clone = join(repository.root, "clone");
  gitIn(clone)(...command);
  expect(skippedCommits(clone)).toBe(0);
  await initRepository(clone);
  expect(skippedCommits(clone)).toBeGreaterThan(35);
});

test("many commits that arrive while the wiki runs are added to the graph", async () => {
  expect(await authorsOf("pages/old.md")).toEqual(["Wren"]);
  grow(200);
  expect(await authorsOf("pages/old.md")).toEqual(["Wren"]);
  expect(skippedCommits(repository.dir)).toBeGreaterThan(190);
});

test("a history runs on from the newest commits into those in the graph", async () => {
  grow(200);
  expect(await authorsOf("pages/7.md")).toEqual(["Editor 7"]);
  const { parent } = await commitTo(store, [write("pages/7.md", "new", "Text 7.\n")]);
  expect(await authorsOf("pages/7.md")).toEqual(["Wren", "Editor 7"]);
  expect(await authorsOf("pages/7.md", parent)).toEqual(["Editor 7"]);
});
