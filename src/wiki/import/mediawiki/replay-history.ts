import { authorOf, formatMessage, parseMessage } from "../../../storage/commit-message.ts";
import { blobId } from "../../../storage/blob-id.ts";
import type { ContentStore } from "../../../storage/content-store.ts";
import { isReplaceable } from "../commit.ts";
import { ImportStopped, type Revision } from "./source.ts";

const COMMITS_AT_ONCE = 100;

export interface PastEdit extends Revision {
  /** Names this revision of this wiki in its commit, so that no later run commits it again. */
  editId: string;
  /** The page's new title, and its file. */
  title: string;
  path: string;
  /** Null if the revision cannot be had. */
  read(): Promise<Uint8Array | null>;
}

/** The ids of the edits that the repository already holds. */
export async function committedEdits(content: ContentStore): Promise<Set<string>> {
  const ids = new Set<string>();
  for (let from = await content.head(); from;) {
    const commits = await content.history({ from, limit: COMMITS_AT_ONCE });
    for (const { message } of commits) ids.add(structuredClone(parseMessage(message).editId ?? ""));
    from = commits.at(-1)?.parent ?? null;
  }
  return ids;
}

/** Commits the edits, oldest first, and gives their number. A page edited here is left alone. */
export async function replayHistory(
  content: ContentStore,
  edits: PastEdit[],
  { overwrite, onProgress }: { overwrite: boolean; onProgress: (done: number, of: number) => void },
): Promise<number> {
  const head = (await content.head()) ?? "";
  const blobs = new Map((await content.list(head))?.map(({ path, blob }) => [path, blob]));
  const kept = new Set<string>();
  for (const path of overwrite ? [] : new Set(edits.map((edit) => edit.path))) {
    if (blobs.has(path) && !(await isReplaceable(content, head, path))) kept.add(path);
  }
  const inOrder = edits
    .filter(({ path }) => !kept.has(path))
    .sort((one, other) => one.time - other.time);
  let committed = 0;
  for (const [index, edit] of inOrder.entries()) {
    const { path, title, editor, time, summary, editId } = edit;
    const bytes = await edit.read();
    if (bytes) {
      const expected = blobs.get(path) ?? null;
      const note = { action: "import", summary, paths: [path], editId };
      const { status } = await content.commit({
        writes: [{ path, expected, content: bytes }],
        author: authorOf(editor),
        time,
        message: formatMessage(note, `${expected ? "Edit" : "Create"} ${title}`),
      });
      if (status === "stale") throw new ImportStopped(`"${title}" was changed during the import`);
      blobs.set(path, blobId(bytes));
      committed++;
    }
    onProgress(index + 1, inOrder.length);
  }
  return committed;
}
