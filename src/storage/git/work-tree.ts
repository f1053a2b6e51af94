import { lstatSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { blobId } from "../blob-id.ts";
import type { FileChange, FileWrite } from "../content-store.ts";
import { foldersOf } from "../repository-path.ts";
import { updateIndex, type IndexEdits } from "./index-file.ts";
import type { Layout } from "./layout.ts";
import { writeWhole } from "./whole-file.ts";
import type { Repository } from "./write-objects.ts";

/** False when someone has changed the file by hand, or a link could lead out of the work tree. */
function isUntouched({ workTree }: Layout, { path, before }: FileChange): boolean {
  const inspect = (name: string): ReturnType<typeof lstatSync> =>
    lstatSync(join(workTree, name), { throwIfNoEntry: false });
  if (foldersOf(path).some((folder) => inspect(folder)?.isDirectory() === false)) return false;
  const file = inspect(path);
  if (!file) return before === null;
  if (!file.isFile()) return false;
  const bytes = readFileSync(join(workTree, path));
  if (blobId(bytes) === before) return true;
  // On Windows a person's git checks text out with CRLF, which is no change of theirs.
  return (
    blobId(Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1")) === before
  );
}

function removeFile({ workTree }: Layout, path: string): void {
  rmSync(join(workTree, path));
  for (const folder of foldersOf(path).reverse()) {
    if (readdirSync(join(workTree, folder)).length > 0) return;
    rmdirSync(join(workTree, folder));
  }
}

/** Brings changes that led to `tree` into the files and the index. Safe to repeat. */
export async function checkOut(
  { layout, objects }: Repository,
  tree: string,
  changes: FileChange[],
  atHand: FileWrite[] = [],
): Promise<void> {
  const contents = new Map(atHand.map(({ path, content }) => [path, content]));
  const edits: IndexEdits = new Map();
  for (const change of changes) {
    const entry = await objects.entry(tree, change.path);
    edits.set(change.path, entry);
    const bytes = entry && (contents.get(change.path) ?? (await objects.require("blob", entry.id)));
    if (!isUntouched(layout, change)) continue;
    const mode = entry?.mode === "100755" ? 0o777 : 0o666;
    if (bytes) writeWhole(layout, join(layout.workTree, change.path), bytes, mode);
    else removeFile(layout, change.path);
  }
  if (edits.size > 0) await updateIndex(layout, edits);
}
