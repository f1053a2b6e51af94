/** The local store in repositories that people have set up their own way. */
import * as fs from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { initRepository } from "../../../src/storage/git/init.ts";
import { openGitStore } from "../../../src/storage/git/store.ts";
import { commitTo, gitIn, localRepository, textOf, write } from "../../support/stores.ts";

let repository, store, git;
beforeEach(async () => {
  repository = await localRepository();
  ({ git } = repository);
  store = repository.open();
  await commitTo(store, [write("pages/a.md", "one\n"), write("pages/b.md", "one\n")]);
});
afterEach(() => repository.remove());

const at = (path) => join(repository.dir, path);
const save = (to = store) => commitTo(to, [write("pages/a.md", "two\n", "one\n")]);

test("a save moves the checked-out branch and no other ref, also when refs are packed", async () => {
  git("tag", "v1");
  git("checkout", "-q", "-b", "drafts");
  git("pack-refs", "--all");
  const { revision, parent } = await save();
  expect(git("for-each-ref", "--format=%(refname) %(objectname)").split("\n")).toEqual([
    `refs/heads/drafts ${revision}`,
    `refs/heads/main ${parent}`,
    `refs/tags/v1 ${parent}`,
  ]);
  expect(git("count-objects", "-v")).toContain("garbage: 0");
});

test("a save in a linked work tree leaves the main one alone", async () => {
  const linked = join(repository.root, "linked");
  git("worktree", "add", "-q", "-b", "wiki", linked);
  await initRepository(linked);
  await save(openGitStore(linked));
  expect([git("show", "wiki:pages/a.md"), git("show", "main:pages/a.md")]).toEqual(["two", "one"]);
  expect(gitIn(linked)("status", "--porcelain") + git("status", "--porcelain")).toBe("");
});

test("attributes and ignore rules change nothing that is saved", async () => {
  fs.writeFileSync(at(".gitattributes"), "*.md text eol=crlf\n");
  fs.writeFileSync(at(".gitignore"), "new.md\n");
  git("add", ".");
  git("commit", "-m", "Rules");
  fs.rmSync(at("pages/a.md"));
  git("checkout", "pages/a.md");
  await save();
  expect(git("status", "--porcelain")).toBe("");
  await commitTo(store, [write("pages/new.md", "x\r\n")]);
  expect(await textOf(store, "pages/new.md")).toBe("x\r\n");
});

test("names that differ only in case stay apart where git ignores case", async () => {
  git("config", "core.ignoreCase", "true");
  await commitTo(store, [write("pages/A.md", "capital")]);
  expect(await textOf(store, "pages/A.md")).toBe("capital");
  expect(await textOf(store, "pages/a.md")).toBe("one\n");
});

test("an executable file stays executable", async () => {
  fs.chmodSync(at("pages/a.md"), 0o755);
  git("commit", "-am", "Mode");
  await save();
  expect(git("ls-tree", "HEAD", "pages/a.md")).toMatch(/^100755/);
  expect(git("status", "--porcelain")).toBe("");
});

test("a page outside a sparse checkout does not look deleted after a save", async () => {
  git("sparse-checkout", "set", "lists");
  await save();
  expect(git("status", "--porcelain")).toBe("");
  expect(await textOf(store, "pages/a.md")).toBe("two\n");
});

test("a name is not mistaken for the end of a longer one", async () => {
  await commitTo(store, [write("pages/1 100644 z.md", "long")]);
  expect(await store.read("pages/z.md")).toBeNull();
  await commitTo(store, [write("pages/z.md", "short")]);
  expect(await textOf(store, "pages/z.md")).toBe("short");
});

test("a commit keeps its author's time, even one before its parent's", async () => {
  const time = Date.UTC(2004, 5, 6, 7, 8, 9);
  const { revision } = await commitTo(store, [write("old.md", "x")], { time });
  expect(git("log", "-1", "--format=%at %ct")).toBe(`${time / 1000} ${time / 1000}`);
  expect(await store.history({ limit: 1 })).toMatchObject([{ revision, time }]);
});

test("a SHA-256 repository is refused with advice, and left as it was", async () => {
  git("init", "-q", "--object-format=sha256", "../other");
  const other = join(repository.root, "other");
  const config = () => fs.readFileSync(join(other, ".git/config"), "utf8");
  const before = config();
  await expect(initRepository(other)).rejects.toThrow(/sha256.*needs sha1.*fast-export/);
  expect(config()).toBe(before);
});
