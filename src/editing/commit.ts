import { countPublishedEdit } from "../accounts/sanctions.ts";
import { logFault } from "../core/log-line.ts";
import type { Refusal } from "../core/refusal.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { cacheBlob } from "../storage/catalog-blobs.ts";
import { advanceIndex, EMPTY_HEAD } from "../storage/catalog-index.ts";
import { syncCatalog } from "../storage/catalog-sync.ts";
import { authorOf, formatMessage } from "../storage/commit-message.ts";
import { StoreUnavailable, type CommitResult, type NewCommit } from "../storage/content-store.ts";
import { addCounts } from "../storage/counters.ts";
import { announce, announcePending } from "./announce.ts";
import { rememberBase } from "./base-revision.ts";
import type { Action, Draft } from "./draft.ts";
import { mergeDraft, type Merge } from "./merge-step.ts";
import type { Saved } from "./outcome.ts";

export type LinkCheck = (merge: Merge) => Promise<Refusal | null>;
type Committed = Extract<CommitResult, { status: "committed" }>;

const ATTEMPTS = 8;
const VERBS: Record<Action, string> = {
  edit: "Edit",
  move: "Move",
  delete: "Delete",
  restore: "Restore",
  undo: "Undo an edit to",
  rollback: "Roll back",
  "clean-up": "Undo the edits of",
  upload: "Upload",
  list: "Edit the list",
  settings: "Change",
};

function commitOf(draft: Draft, { files }: Merge, time: number): NewCommit {
  const verb = draft.action === "edit" && !files[0]?.current ? "Create" : VERBS[draft.action];
  const note = { ...draft, paths: files.map(({ path }) => path), editId: draft.id };
  return {
    writes: files.map(({ path, current, after }) => ({
      path,
      expected: current?.blob ?? null,
      content: typeof after === "string" ? new TextEncoder().encode(after) : after,
    })),
    author: authorOf(draft.author),
    time,
    message: formatMessage(note, `${verb} ${draft.title}`),
  };
}

/** Gives whether the CDN has dropped its old copies. */
async function updateCaches(
  backend: Backend,
  settings: Settings,
  { author, time, writes }: NewCommit,
  { revision, parent, changes }: Committed,
): Promise<boolean> {
  const { db, content } = backend;
  const notice = { revision, changes };
  const cached = writes.map(({ path, content: bytes }) => {
    const blob = changes.find((change) => change.path === path)?.blob;
    return blob && bytes && !path.startsWith("files/")
      ? cacheBlob(db, blob, bytes)
      : Promise.resolve();
  });
  // git keeps whole seconds.
  const last = { revision, author: author.name, time: time - (time % 1000) };
  const advance = async (): Promise<void> => {
    if (await advanceIndex(db, parent ?? EMPTY_HEAD, notice, last)) return;
    await syncCatalog(db, content);
    backend.later(announcePending(backend));
  };
  backend.later(Promise.all(cached));
  return announce(backend, settings, notice, advance());
}

function countEdit({ db }: Backend, draft: Draft, { files }: Merge): Promise<unknown> {
  return Promise.all([
    addCounts(db, { "edit:published": 1 }),
    draft.anonymous || draft.action !== "edit" ? null : countPublishedEdit(db, draft.author),
    files[0]?.current ? rememberBase(db, files[0].current) : null,
  ]);
}

/** Commits a merged draft, merging and checking it again each time someone else gets in first. */
export async function publish(
  backend: Backend,
  settings: Settings,
  draft: Draft,
  first: Merge,
  checkLinks?: LinkCheck,
): Promise<Saved | Refusal> {
  let merge = first;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const commit = commitOf(draft, merge, backend.db.clock());
    const result = await backend.content.commit(commit);
    if (result.status === "committed") {
      // The edit is in git, so from here on no fault may turn into a refusal.
      const [fresh] = await Promise.all([
        updateCaches(backend, settings, commit, result).catch((error: unknown) => {
          logFault("updating caches", error);
          return false;
        }),
        countEdit(backend, draft, merge).catch((error: unknown) =>
          logFault("counting an edit", error),
        ),
      ]);
      return { status: "saved", revision: result.revision, fresh };
    }

    await syncCatalog(backend.db, backend.content);
    const [again] = await Promise.all([mergeDraft(backend, draft), announcePending(backend)]);
    if (again.status !== "merged") return again;
    const spam = await checkLinks?.(again);
    if (spam) return spam;
    merge = again;
  }
  throw new StoreUnavailable("Other edits to the same file kept getting in first.");
}
