import { randomBytes } from "node:crypto";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { blobId } from "../../../src/storage/blob-id.ts";
import { startGitHub } from "../../support/github.ts";
import {
  AUTHOR,
  commitTo,
  idOf,
  localRepository,
  textOf,
  TIME,
  write,
} from "../../support/stores.ts";

const github = await startGitHub();
afterAll(() => github.close());

const repositories = {
  async "local git"() {
    const { open, git, dir, remove } = await localRepository();
    onTestFinished(remove);
    const addLink = async (path, target) => {
      symlinkSync(target, join(dir, path));
      git("add", path);
      git("commit", "-m", "Link");
    };
    return { open, addLink };
  },
  async GitHub() {
    const { open, path: repo } = await github.repository();
    const addLink = async (path, content) => {
      const head = await open().head();
      const base = (await github.api("GET", `${repo}/git/commits/${head}`)).tree.sha;
      const entries = [{ path, mode: "120000", type: "blob", content }];
      const tree = await github.api("POST", `${repo}/git/trees`, {
        base_tree: base,
        tree: entries,
      });
      const commit = { message: "Link", tree: tree.sha, parents: [head] };
      const { sha } = await github.api("POST", `${repo}/git/commits`, commit);
      await github.api("PATCH", `${repo}/git/refs/heads/main`, { sha });
    };
    return { open, addLink };
  },
};

const UNKNOWN = "1234567890".repeat(4);
const byPath = (files) => files.toSorted((a, b) => (a.path < b.path ? -1 : 1));

describe.each(Object.keys(repositories))("the %s store", (kind) => {
  let repository, store;
  beforeEach(async () => {
    repository = await repositories[kind]();
    store = repository.open();
  });
  const commit = (...writes) => commitTo(store, writes);
  const paths = async () => (await store.list(await store.head())).map(({ path }) => path).sort();
  const revisions = async (query) =>
    (await store.history({ limit: 100, ...query })).map(({ revision }) => revision);

  test("an empty repository has no head, files or history", async () => {
    expect(await store.head()).toBeNull();
    expect(await store.read("pages/Home.md")).toBeNull();
    expect(await store.history({ limit: 5 })).toEqual([]);
  });

  test("a commit is read back with its author, time, message and changes", async () => {
    const message = "Édit: ünï\n\nHedgerow-Action: edit";
    const result = await commitTo(store, [write("pages/A.md", "123")], { message: `${message}\n` });
    const changes = [{ path: "pages/A.md", before: null, blob: idOf("123") }];
    const revision = await store.head();
    expect(result).toEqual({ status: "committed", revision, parent: null, changes });
    const shown = { revision, parent: null, author: AUTHOR, time: TIME, message, changes };
    expect(await repository.open().show(revision)).toEqual(shown);
    expect(await textOf(store, "pages/A.md")).toBe("123");
    expect(Buffer.from(await store.readBlob(idOf("123"))).toString()).toBe("123");
  });

  test("several files make the first commit of an empty repository", async () => {
    await commit(write("pages/A.md", "a"), write("lists/b.txt", "b"));
    expect(await paths()).toEqual(["lists/b.txt", "pages/A.md"]);
  });

  test("old revisions stay readable", async () => {
    const first = await commit(write("a.md", "one"), write("keep.md", ""));
    const second = await commit(write("a.md", "two", "one"));
    await commit(write("a.md", null, "two"));
    expect(second.parent).toBe(first.revision);
    expect(await textOf(store, "a.md", first.revision)).toBe("one");
    expect(await textOf(store, "a.md", second.revision)).toBe("two");
    expect(await textOf(store, "a.md")).toBeNull();
    expect(await textOf(store, "keep.md")).toBe("");
  });

  test("a file that is not as expected makes the whole commit stale", async () => {
    const { revision } = await commit(write("d/a.md", "now"));
    for (const stale of [
      write("d/a.md", "mine", "earlier"),
      write("d/a.md", "mine"),
      write("d/a.md", null, "earlier"),
      write("d/a.md", null),
      write("d/gone.md", null, "earlier"),
      write("d/a.md/below.md", "a file is in the way"),
      write("d", "a folder is in the way"),
    ]) {
      expect(await commit(stale)).toEqual({ status: "stale" });
      expect(await commit(write("other.md", "x"), stale)).toEqual({ status: "stale" });
    }
    expect(await store.head()).toBe(revision);
  });

  test("a move is one commit", async () => {
    const first = await commit(write("pages/old/A.md", "text"));
    const moved = await commit(write("pages/old/A.md", null, "text"), write("pages/B.md", "text"));
    const changes = [
      { path: "pages/B.md", before: null, blob: idOf("text") },
      { path: "pages/old/A.md", before: idOf("text"), blob: null },
    ];
    expect(moved.parent).toBe(first.revision);
    expect(byPath(moved.changes)).toEqual(changes);
    expect(byPath((await store.show(moved.revision)).changes)).toEqual(changes);
  });

  test("changes run in either direction, also where a folder became a file", async () => {
    const older = await commit(write("same.md", "s"), write("x/y/z.md", "z"), write("e.md", "1"));
    await commit(write("x/y/z.md", null, "z"));
    const newer = await commit(write("x", "file"), write("e.md", "2", "1"));
    const forward = [
      { path: "e.md", before: idOf("1"), blob: idOf("2") },
      { path: "x", before: null, blob: idOf("file") },
      { path: "x/y/z.md", before: idOf("z"), blob: null },
    ];
    expect(byPath(await store.changes(older.revision, newer.revision))).toEqual(forward);
    expect(byPath(await store.changes(newer.revision, older.revision))).toEqual(
      forward.map(({ path, before, blob }) => ({ path, before: blob, blob: before })),
    );
    expect(await store.changes(newer.revision, newer.revision)).toEqual([]);
  });

  test("two instances commit to different files at once, and none is stale", async () => {
    await commit(write("start.md", ""));
    const stores = [store, repository.open()];
    const results = await Promise.all(
      Array.from({ length: 12 }, (_, n) => {
        const writes = [write(`${n}.md`, "x"), ...(n % 3 ? [] : [write(`${n}b.md`, "y")])];
        return commitTo(stores[n % 2], writes);
      }),
    );
    expect(results.map(({ status }) => status)).toEqual(Array(12).fill("committed"));
    expect(await paths()).toHaveLength(17);
  });

  test("of several commits from one base, exactly one wins", async () => {
    await commit(write("a.md", "base"));
    const results = await Promise.all(
      [0, 1, 2, 3].map((n) => commitTo(repository.open(), [write("a.md", `v${n}`, "base")])),
    );
    const winners = results.flatMap(({ status }, n) => (status === "committed" ? [`v${n}`] : []));
    expect(winners).toEqual([await textOf(store, "a.md")]);
  });

  test("history filters by file, folder and author, and pages from a revision", async () => {
    const other = { author: { name: "Jay", email: "j.y+1@hedgerow.invalid" } };
    const [a, b, c, d] = [
      await commit(write("p/a.md", "1")),
      await commitTo(store, [write("p/a.md.bak", "1")], other),
      await commit(write("pp/c.md", "1")),
      await commitTo(store, [write("p/a.md", "2", "1")], other),
    ].map(({ revision }) => revision);
    expect(await revisions({})).toEqual([d, c, b, a]);
    expect(await revisions({ path: "p/a.md" })).toEqual([d, a]);
    expect(await revisions({ path: "p" })).toEqual([d, b, a]);
    expect(await revisions({ authorEmail: other.author.email })).toEqual([d, b]);
    expect(await revisions({ authorEmail: AUTHOR.email, path: "p" })).toEqual([a]);
    expect(await revisions({ from: c, limit: 2 })).toEqual([c, b]);
    expect(await revisions({ path: "p/*" })).toEqual([]);
  });

  test("binary, large and oddly encoded files come back byte for byte", async () => {
    const files = {
      "large.bin": randomBytes(1_200_000),
      "marked.md": Buffer.from("\ufeffone\r\ntwo\r\n"),
      "latin.md": Buffer.from("caf\xe9\0", "latin1"),
    };
    const writes = (folder) =>
      Object.entries(files).map(([name, bytes]) => write(`${folder}/${name}`, bytes));
    for (const one of writes("single")) await commit(one);
    await commit(...writes("together"));
    for (const { path, content } of [...writes("single"), ...writes("together")]) {
      const file = await store.read(path);
      expect([file.blob, blobId(file.bytes)]).toEqual([blobId(content), blobId(content)]);
    }
  });

  test("names that mean something to a shell, git or a URL are only names", async () => {
    const names = ["--all", "*.md", ":(glob)x", ":owner", "{x}", "a?ref=b&c#d", "100%25", "%2e%2e"]
      .concat(["C++ & C#", "$(id) `id` 'q\"", "한글  😀", "__proto__", "HEAD", "é".repeat(120)])
      .map((name) => `${name}/${name}`);
    for (const name of names) await commit(write(name, name));
    expect(await paths()).toEqual(names.toSorted());
    for (const name of names) {
      expect(await textOf(store, name)).toBe(name);
      expect(await revisions({ path: name })).toHaveLength(1);
    }
    const read = await Array.fromAsync(store.readAll(await store.head(), () => true));
    expect(read.map(({ bytes }) => Buffer.from(bytes).toString()).sort()).toEqual(names.toSorted());
  });

  test("a path that leaves the tree or touches git's files is neither read nor written", async () => {
    const { revision } = await commit(write("pages/a.md", "a"));
    const outside = ["", "/", "..", "../x", "/etc/hostname", "pages/../pages/a.md", "pages//a.md"];
    for (const path of [...outside, "./pages/a.md", "pages/a.md\0", "pages/a.md\nHEAD", "\ud800"]) {
      expect(await store.read(path)).toBeNull();
      expect(await revisions({ path })).toEqual([]);
      await expect(commit(write(path, "x"))).rejects.toThrow(RangeError);
    }
    for (const path of [
      ".git/config",
      "a/.GIT/x",
      "git~1/x",
      ".g\u200cit/x",
      ".github/x",
      "a\\b",
    ]) {
      await expect(commit(write(path, "x"))).rejects.toThrow(RangeError);
    }
    await expect(commit(write("b", "x"), write("b/c", "x"))).rejects.toThrow(RangeError);
    expect(await store.read("pages")).toBeNull();
    expect(await store.head()).toBe(revision);
  });

  test("anything but the full id of a commit is an unknown revision", async () => {
    const { revision } = await commit(write("a.md", "a"));
    const others = [UNKNOWN, idOf("a"), "", "HEAD", "main", "--all", "../..", revision.slice(0, 8)];
    for (const id of [...others, `${revision}\n`, `${revision}:a.md`]) {
      expect(await store.read("a.md", id)).toBeNull();
      expect(await store.list(id)).toBeNull();
      expect(await store.show(id)).toBeNull();
      expect(await store.changes(id, revision)).toBeNull();
      expect(await revisions({ from: id })).toEqual([]);
      expect(await Array.fromAsync(store.readAll(id, () => true))).toEqual([]);
    }
    for (const id of [UNKNOWN, revision, "HEAD:a.md"]) expect(await store.readBlob(id)).toBeNull();
  });

  test("an author's name cannot add to the commit's header", async () => {
    const author = { name: "Eve <x@y> 1 +0000\nparent", email: "e>\n@hedgerow.invalid" };
    const { revision } = await commitTo(store, [write("a.md", "a")], { author, message: "a\0b" });
    expect(await store.show(revision)).toMatchObject({
      author: { name: "Eve x@y 1 +0000parent", email: "e@hedgerow.invalid" },
      time: TIME,
      message: "ab",
    });
  });

  test("a symbolic link is not a file, and is never followed", async () => {
    await commit(write("secret.txt", "not a page"), write("real/a.md", "a"));
    await repository.addLink("link.md", "secret.txt");
    await repository.addLink("folder", "real");
    expect(await paths()).toEqual(["real/a.md", "secret.txt"]);
    expect(await store.read("link.md")).toBeNull();
    expect(await store.read("folder/a.md")).toBeNull();
    expect((await store.show(await store.head())).changes).toEqual([]);
    expect(await commit(write("link.md", "x"))).toEqual({ status: "stale" });
    expect(await commit(write("folder/b.md", "x"))).toEqual({ status: "stale" });
  });

  test("readAll gives the wanted files of a revision", async () => {
    const pages = Array.from({ length: 40 }, (_, n) => write(`pages/${n}.md`, `text ${n % 7}`));
    const { revision } = await commit(...pages, write("files/a.png", "image"));
    await commit(write("pages/later.md", "later"));
    const read = await Array.fromAsync(
      store.readAll(revision, (path) => path.startsWith("pages/")),
    );
    expect(byPath(read).map(({ path, blob, bytes }) => [path, blob, Buffer.from(bytes)])).toEqual(
      byPath(pages).map(({ path, content }) => [path, blobId(content), content]),
    );
  });
});
