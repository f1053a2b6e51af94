import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { initRepository } from "../../../src/storage/git/init.ts";
import { commitTo, gitIn, localRepository, textOf, write } from "../../support/stores.ts";

let repository, store, git;
beforeEach(async () => {
  repository = await localRepository();
  ({ git } = repository);
  store = repository.open();
  await commitTo(store, [write("pages/a.md", "one"), write("pages/b.md", "one")]);
});
afterEach(() => {
  vi.unstubAllEnvs();
  repository.remove();
});

const at = (path) => join(repository.dir, path);
const onDisk = (path) => fs.readFileSync(at(path), "utf8");
const save = (to = store) => commitTo(to, [write("pages/a.md", "two", "one")]);

function startLoop(name, count) {
  const script = join(import.meta.dirname, "../../support/commit-loop.ts");
  const child = spawn(process.execPath, [script, repository.dir, name, String(count)], {
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const acknowledged = [];
  createInterface(child.stdout).on("line", (path) => acknowledged.push(path));
  return { child, acknowledged, closed: once(child, "close") };
}

function expectSound(paths = []) {
  expect(git("fsck", "--strict", "--no-dangling")).toBe("");
  expect(git("status", "--porcelain")).toBe("");
  expect(git("ls-tree", "-r", "--name-only", "HEAD").split("\n")).toEqual(
    expect.arrayContaining(paths),
  );
}

test("the work tree and index follow each commit", async () => {
  await commitTo(store, [write("pages/a.md", null, "one"), write("pages/deep/er/c.md", "new")]);
  expect(onDisk("pages/deep/er/c.md")).toBe("new");
  expectSound();
  await commitTo(store, [
    write("pages/deep/er/c.md", null, "new"),
    write("pages/b.md", null, "one"),
  ]);
  expect(fs.readdirSync(repository.dir)).toEqual([".git"]);
  expectSound();
});

test("any run of writes and removals gives the tree that git itself would write", async () => {
  const segment = fc.constantFrom("a", "a.md", "a-", "a0", "a b", "é", "😀", "\uffee");
  const path = fc.array(segment, { minLength: 1, maxLength: 2 }).map((parts) => parts.join("/"));
  const steps = fc.sample(fc.uniqueArray(path, { minLength: 1, maxLength: 4 }), {
    seed: 9,
    numRuns: 50,
  });
  for (const step of steps) {
    const paths = step.filter((one) => !step.some((other) => one.startsWith(`${other}/`)));
    const toggle = async (one) =>
      (await store.read(one)) ? write(one, null, one) : write(one, one);
    await commitTo(store, await Promise.all(paths.map(toggle)));
    expect(git("rev-parse", "HEAD^{tree}")).toBe(git("write-tree"));
  }
  expectSound();
});

test("someone's uncommitted and staged changes are left as they are", async () => {
  fs.writeFileSync(at("pages/a.md"), "my draft");
  fs.writeFileSync(at("pages/new.md"), "my new page");
  fs.writeFileSync(at("pages/b.md"), "staged");
  git("add", "pages/b.md");
  await commitTo(store, [write("pages/a.md", "two", "one"), write("pages/new.md", "wiki")]);
  expect([onDisk("pages/a.md"), onDisk("pages/new.md")]).toEqual(["my draft", "my new page"]);
  git("commit", "-m", "Mine");
  expect(await textOf(store, "pages/a.md")).toBe("two");
  expect(await textOf(store, "pages/b.md")).toBe("staged");
});

test.each([
  ["of version 4", ["update-index", "--index-version", "4"]],
  ["that is split", ["update-index", "--split-index"]],
  ["with a cached tree", ["read-tree", "HEAD"]],
  ["with a special entry", ["update-index", "--assume-unchanged", "pages/b.md"]],
])("an index %s follows a commit too", async (_, command) => {
  git(...command);
  await commitTo(store, [write("pages/a.md", null, "one"), write("pages/ab.md", "new")]);
  expect(git("write-tree")).toBe(git("rev-parse", "HEAD^{tree}"));
  expectSound();
});

test("a staged file in the way of a new page leaves a valid index, and stays on disk", async () => {
  fs.writeFileSync(at("pages/notes"), "mine");
  git("add", "pages/notes");
  await commitTo(store, [write("pages/notes/c.md", "new")]);
  expect(git("write-tree")).toBe(git("rev-parse", "HEAD^{tree}"));
  expect(onDisk("pages/notes")).toBe("mine");
});

test("a link in the work tree does not lead a write outside", async () => {
  const outside = join(repository.root, "outside");
  fs.mkdirSync(outside);
  fs.symlinkSync(outside, at("pages/link"));
  await commitTo(store, [write("pages/link/x.md", "x")]);
  expect(fs.readdirSync(outside)).toEqual([]);
  expect(await textOf(store, "pages/link/x.md")).toBe("x");
});

test("a clone can push, with a merge, and its commits show in a page's history", async () => {
  git("clone", "-q", ".", "../clone");
  const clone = gitIn(join(repository.root, "clone"));
  fs.writeFileSync(join(repository.root, "clone/pages/b.md"), "pushed");
  clone("commit", "-am", "From outside");
  await save();
  clone("pull", "--no-rebase", "--no-edit");
  clone("push");
  await commitTo(store, [write("pages/c.md", "after")]);
  const authors = async (query) =>
    (await store.history({ limit: 5, ...query })).map(({ author }) => author.name);
  expect(await authors({ path: "pages/b.md" })).toEqual(["Outsider", "Wren"]);
  expect(await authors({ path: "pages/*" })).toEqual([]);
  expect(await authors({ authorEmail: "outsider@example.org" })).toEqual(["Outsider", "Outsider"]);
  expect(await authors({ authorEmail: ".*" })).toEqual([]);
  expectSound();
});

test("a repository that was cloned into place takes pushes too, unless its owner forbids them", async () => {
  git("clone", "-q", ".", "../moved");
  const moved = join(repository.root, "moved");
  await initRepository(moved);
  await save();
  git("push", "-q", moved, "main");
  expect(fs.readFileSync(join(moved, "pages/a.md"), "utf8")).toBe("two");

  git("config", "receive.denyCurrentBranch", "refuse");
  await initRepository(repository.dir);
  expect(git("config", "receive.denyCurrentBranch")).toBe("refuse");
});

test("nothing is committed while no branch is checked out", async () => {
  git("checkout", "-q", "--detach");
  await expect(save()).rejects.toThrow("No branch is checked out");
  git("checkout", "-q", "main");
  await save();
  expect(git("show", "main:pages/a.md")).toBe("two");
});

test("reads and commits go on across git gc", async () => {
  git("gc", "-q", "--prune=now");
  await save();
  git("gc", "-q", "--prune=now");
  expect(await textOf(store, "pages/b.md")).toBe("one");
  expectSound();
});

test("hooks, filters, configuration and GIT_ variables have no say", async () => {
  const [hooks, mark] = [at(".git/hooks"), join(repository.root, "ran")];
  fs.mkdirSync(hooks);
  for (const hook of ["pre-commit", "reference-transaction", "post-index-change"]) {
    fs.writeFileSync(join(hooks, hook), `#!/bin/sh\ntouch ${mark}\nexit 1\n`, { mode: 0o755 });
  }
  const settings = `[core]\nautocrlf = true\nfsmonitor = ${hooks}/pre-commit\n[commit]\ngpgSign = true\n`;
  fs.appendFileSync(at(".git/config"), settings);
  fs.writeFileSync(join(repository.root, ".gitconfig"), "not a configuration");
  vi.stubEnv("HOME", repository.root);
  vi.stubEnv("GIT_DIR", join(repository.root, "elsewhere"));
  const fresh = repository.open();
  await commitTo(fresh, [write("pages/a.md", "x\r\ny\n", "one")]);
  expect([await textOf(fresh, "pages/a.md"), onDisk("pages/a.md")]).toEqual([
    "x\r\ny\n",
    "x\r\ny\n",
  ]);
  expect(fs.existsSync(mark)).toBe(false);
});

test("a folder inside another repository gets a repository of its own", async () => {
  await initRepository(at("inner"));
  expect(fs.existsSync(at("inner/.git/HEAD"))).toBe(true);
});

test("a commit waits for a git command that holds the index", async () => {
  fs.writeFileSync(at(".git/index.lock"), "");
  const saving = save();
  await sleep(100);
  expect(await textOf(store, "pages/a.md")).toBe("one");
  fs.rmSync(at(".git/index.lock"));
  expect((await saving).status).toBe("committed");
});

test("locks that a killed git left behind are cleared", async () => {
  for (const lock of ["index.lock", "HEAD.lock", "refs/heads/main.lock"]) {
    fs.writeFileSync(at(`.git/${lock}`), "");
    fs.utimesSync(at(`.git/${lock}`), 1, 1);
  }
  expect((await save()).status).toBe("committed");
  expectSound();
});

test("three processes share a repository, lose nothing, and end by themselves", async () => {
  const loops = ["x", "y", "z"].map((name) => startLoop(name, 15));
  expect(await Promise.all(loops.map(({ closed }) => closed))).toEqual(Array(3).fill([0, null]));
  expect(git("rev-list", "--count", "HEAD")).toBe("46");
  expectSound(loops.flatMap(({ acknowledged }) => acknowledged));
});

test("after kill -9 at any moment the repository is sound, and the next start mends the rest", async () => {
  for (let round = 0; round < 8; round += 1) {
    const { child, acknowledged, closed } = startLoop(`round${round}`, 1000);
    await once(child.stdout, "data");
    await sleep(round * 3);
    process.kill(-Number(child.pid), "SIGKILL");
    await closed;
    await initRepository(repository.dir);
    expectSound(acknowledged);
  }
  expect((await save()).status).toBe("committed");
});

test("after many commits and a quiet moment the objects are packed, and history is whole", async () => {
  // The tally has a byte for each commit, and outlasts the process that made them.
  fs.appendFileSync(at(".git/hedgerow/unpacked"), ".".repeat(190));
  for (let n = 0; n < 10; n += 1)
    await commitTo(store, [write("n", `${n + 1}`, n ? `${n}` : null)]);
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  await commitTo(store, [write("last", "")]);
  vi.advanceTimersByTime(20_000);
  vi.useRealTimers();
  const graph = at(".git/objects/info/commit-graphs/commit-graph-chain");
  await expect.poll(() => fs.existsSync(graph), { timeout: 30_000 }).toBe(true);
  expect(git("count-objects")).toMatch(/^0 objects/);
  expect(await repository.open().history({ path: "pages/a.md", limit: 5 })).toHaveLength(1);
  expectSound();
});
