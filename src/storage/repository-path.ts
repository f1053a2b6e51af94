export const FOLDER_MODE = "40000";
export const FILE_MODE = "100644";
export const EXECUTABLE_MODE = "100755";

/** What a tree holds under a name: a file, folder, link or submodule. */
export interface PathEntry {
  mode: string;
  id: string;
}

const SEGMENT_BYTES = 255;
// macOS ignores these in file names and Windows has short names, so git takes them for `.git`.
const IGNORABLE = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;
const RESERVED = /^\.git|^git~\d|:\.git/i;

/** Whether a git tree could hold this path. Anything else is simply not found. */
export function isTreePath(path: string): boolean {
  if (path.includes("\0") || !path.isWellFormed()) return false;
  return path.split("/").every((segment) => !["", ".", ".."].includes(segment));
}

/** Stricter: also safe to check out anywhere, and none of git's or GitHub's own files. */
export function isWritablePath(path: string): boolean {
  if (!isTreePath(path) || /[\p{Cc}\\]/u.test(path)) return false;
  return path
    .split("/")
    .every(
      (segment) =>
        Buffer.byteLength(segment) <= SEGMENT_BYTES &&
        !RESERVED.test(segment.replace(IGNORABLE, "")),
    );
}

/** `a/b/c.md` gives `a` and `a/b`. */
export function foldersOf(path: string): string[] {
  const segments = path.split("/");
  return segments.slice(1).map((_, index) => segments.slice(0, index + 1).join("/"));
}

/** Links and submodules have other modes, and are never followed. */
export function isFileMode(mode: string): boolean {
  return mode.startsWith("100");
}
