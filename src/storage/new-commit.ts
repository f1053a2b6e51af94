import { blobId } from "./blob-id.ts";
import type { FileChange, FileWrite, NewCommit } from "./content-store.ts";
import { PLACEHOLDER } from "./placeholder.ts";
import { FOLDER_MODE, foldersOf, isFileMode, isWritablePath } from "./repository-path.ts";
import type { PathEntry } from "./repository-path.ts";

export type FindEntry = (path: string) => Promise<PathEntry | null>;

function checkPaths(writes: FileWrite[]): void {
  const paths = new Set(writes.map(({ path }) => path));
  if (paths.size === 0) throw new RangeError("A commit needs at least one write.");
  if (paths.size < writes.length) throw new RangeError("A commit names one file twice.");
  for (const { path, content } of writes) {
    const isAllowed = isWritablePath(path) || (path === PLACEHOLDER.path && !content);
    if (!isAllowed || foldersOf(path).some((folder) => paths.has(folder))) {
      throw new RangeError(`A commit cannot write the path ${JSON.stringify(path)}.`);
    }
  }
}

/** Angle brackets and line ends would close a field of the commit's header. */
function headerText(text: string): string {
  const plain = text.toWellFormed().replace(/[<>\p{Cc}]/gu, "");
  return plain.trim() || "unknown";
}

/** The commit as both stores record it. Callers check titles first, so a bad path is a bug. */
export function checkedCommit({ writes, author, time, message }: NewCommit): NewCommit {
  checkPaths(writes);
  return {
    writes,
    author: { name: headerText(author.name), email: headerText(author.email) },
    time: Math.max(0, Math.floor(time / 1000) * 1000),
    message: message.toWellFormed().replaceAll("\0", ""),
  };
}

/** What the writes change, given that each file is as expected. */
export function changesOf(writes: FileWrite[]): FileChange[] {
  return writes
    .map(({ path, expected, content }) => ({
      path,
      before: expected,
      blob: content && blobId(content),
    }))
    .filter(({ before, blob }) => before !== blob);
}

async function isAsExpected({ path, expected }: FileWrite, find: FindEntry): Promise<boolean> {
  const entry = await find(path);
  if (entry) return isFileMode(entry.mode) && entry.id === expected;
  for (const folder of foldersOf(path)) {
    const holder = await find(folder);
    if (holder && holder.mode !== FOLDER_MODE) return false;
  }
  return expected === null;
}

/** False as well when a folder, link or file stands in the way of a write. */
export async function areAsExpected(writes: FileWrite[], find: FindEntry): Promise<boolean> {
  for (const write of writes) {
    if (!(await isAsExpected(write, find))) return false;
  }
  return true;
}
