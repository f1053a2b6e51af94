import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { blobId } from "../blob-id.ts";
import type { FileChange } from "../content-store.ts";
import { EXECUTABLE_MODE, foldersOf } from "../repository-path.ts";
import { runGit } from "./command.ts";
import { draftPath, type Layout, type Repository } from "./layout.ts";

/** False when someone has changed the file by hand, or a link could lead out of the work tree. */
function isUntouched({ workTree }: Layout, { path, before }: FileChange): boolean {
  const inspect = (name: string): fs.Stats | undefined =>
    fs.lstatSync(join(workTree, name), { throwIfNoEntry: false });
  if (foldersOf(path).some((folder) => inspect(folder)?.isDirectory() === false)) return false;
  const file = inspect(path);
  if (!file) return before === null;
  if (!file.isFile()) return false;
  const bytes = fs.readFileSync(join(workTree, path));
  if (blobId(bytes) === before) return true;
  // Git may have checked the text out with CRLF line ends, which is no change by the owner.
  return (
    blobId(Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1")) === before
  );
}

function removeFile({ workTree }: Layout, path: string): void {
  fs.rmSync(join(workTree, path));
  for (const folder of foldersOf(path).reverse()) {
    if (fs.readdirSync(join(workTree, folder)).length > 0) return;
    fs.rmdirSync(join(workTree, folder));
  }
}

/**
 * Writes a draft and renames it. Git's own checkout writes in place, so a kill could leave half a
 * file, which the next start would take for the owner's work and keep.
 */
function replaceFile(layout: Layout, path: string, bytes: Uint8Array, mode: string): void {
  const [draft, target] = [draftPath(layout), join(layout.workTree, path)];
  fs.writeFileSync(draft, bytes, { mode: mode === EXECUTABLE_MODE ? 0o777 : 0o666 });
  fs.mkdirSync(dirname(target), { recursive: true });
  fs.renameSync(draft, target);
}

async function isSparse({ workTree }: Layout): Promise<boolean> {
  const question = ["config", "--type=bool", "--default=false", "--get", "core.sparseCheckout"];
  return (await runGit(workTree, question)).trim() === "true";
}

/** Git cannot lock the index while we hold its lock, so it updates a draft that then replaces it. */
async function updateIndex(layout: Layout, entries: string[], absent: string[]): Promise<void> {
  const draft = draftPath(layout);
  const update = (options: string[], lines: string[]): Promise<string> =>
    runGit(layout.workTree, ["update-index", "-z", ...options], {
      input: lines.map((line) => `${line}\0`).join(""),
      env: { GIT_INDEX_FILE: draft },
    });
  // A hard link keeps the index's time, which git needs to tell which files may have changed.
  if (fs.existsSync(layout.index)) fs.linkSync(layout.index, draft);
  try {
    await update(["--index-info"], entries);
    // In a sparse checkout, files are absent on purpose. Unmarked, they would look deleted.
    if (absent.length > 0 && (await isSparse(layout))) {
      await update(["--skip-worktree", "--stdin"], absent);
    }
    fs.renameSync(draft, layout.index);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/**
 * Brings the changes that `revision` made into the work tree and the index. A file that the owner
 * has changed is left as it is. The caller holds the index lock, and may safely repeat the call.
 */
export async function checkOut(
  { layout, objects }: Repository,
  revision: string,
  changes: FileChange[],
): Promise<void> {
  const commit = await objects.commit(revision);
  if (!commit || changes.length === 0) return;
  const entries: string[] = [];
  // Removals go first, since on macOS and Windows `a.md` and `A.md` are one file.
  for (const change of changes.toSorted((a, b) => Number(!!a.blob) - Number(!!b.blob))) {
    const entry = await objects.entry(commit.tree, change.path);
    // Mode 0 removes the path from the index.
    entries.push(`${entry?.mode ?? 0} ${entry?.id ?? change.before}\t${change.path}`);
    const bytes = entry && (await objects.require("blob", entry.id));
    if (!isUntouched(layout, change)) continue;
    if (entry && bytes) replaceFile(layout, change.path, bytes, entry.mode);
    else removeFile(layout, change.path);
  }
  const absent = changes
    .filter(({ path, blob }) => blob && !fs.existsSync(join(layout.workTree, path)))
    .map(({ path }) => path);
  await updateIndex(layout, entries, absent);
}
