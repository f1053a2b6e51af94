import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { blobId } from "../../src/storage/blob-id.ts";
import type { ContentStore } from "../../src/storage/content-store.ts";
import { initRepository } from "../../src/storage/git/init.ts";
import { openGitStore } from "../../src/storage/git/store.ts";

export const AUTHOR = { name: "Wren", email: "wren@hedgerow.invalid" };
export const TIME = Date.UTC(2026, 0, 2, 3, 4, 5);

export const idOf = (text) => (text === null ? null : blobId(Buffer.from(text)));

/** A write of `content` over the text `before`; null is no file. */
export function write(path, content, before = null) {
  return { path, expected: idOf(before), content: content === null ? null : Buffer.from(content) };
}

export function commitTo(store: ContentStore, writes, more = {}) {
  return store.commit({ writes, author: AUTHOR, time: TIME, message: "Test", ...more });
}

export async function textOf(store: ContentStore, path: string, revision?: string) {
  const file = await store.read(path, revision);
  return file && Buffer.from(file.bytes).toString();
}

/** Git as a person runs it in `dir`. */
export function gitIn(dir: string) {
  const identity = ["-c", "user.name=Outsider", "-c", "user.email=outsider@example.org"];
  const options = { cwd: dir, encoding: "utf8", env: { PATH: process.env.PATH }, stdio: "pipe" };
  return (...args: string[]) =>
    execFileSync("git", [...identity, ...args], { ...options, maxBuffer: 1 << 28 }).trimEnd();
}

let template;

async function makeTemplate() {
  const dir = mkdtempSync(join(tmpdir(), "hedgerow-template-"));
  try {
    await initRepository(dir);
    gitIn(dir)("read-tree", "--empty");
    return readdirSync(dir, { recursive: true, withFileTypes: true }).map((entry) => {
      const path = join(entry.parentPath, entry.name);
      return { name: relative(dir, path), bytes: entry.isFile() ? readFileSync(path) : null };
    });
  } finally {
    rmSync(dir, { recursive: true });
  }
}

/** Copies a repository that `initRepository` made once, as starting git is most of a test's time. */
export async function copyEmptyRepository(dir: string) {
  for (const { name, bytes } of await (template ??= makeTemplate())) {
    if (bytes) writeFileSync(join(dir, name), bytes);
    else mkdirSync(join(dir, name), { recursive: true });
  }
}

/** An empty repository in `root/content`. */
export async function localRepository() {
  const root = mkdtempSync(join(tmpdir(), "hedgerow-git-"));
  const dir = join(root, "content");
  await initRepository(dir);
  return {
    root,
    dir,
    git: gitIn(dir),
    open: () => openGitStore(dir),
    remove: () => rmSync(root, { recursive: true, force: true, maxRetries: 3 }),
  };
}
