/** A try to publish a waiting edit can fail with its commit made, and only the reply lost. */
import { DAY } from "../../core/clock.ts";
import { loadSettings } from "../../storage/settings-store.ts";
import type { Backend } from "../../storage/backend.ts";
import { StoreUnavailable } from "../../storage/content-store.ts";
import type { Database } from "../../storage/database.ts";
import type { StoredDraft } from "../draft.ts";
import { followDraft } from "../steps/follow-draft.ts";
import { earlierCommit } from "../steps/merge-step.ts";
import type { Saved } from "../outcome.ts";
import { readDraft, triedKey } from "./waiting-edits.ts";

export async function noteTry(db: Database, id: string): Promise<void> {
  await db.redis.set(triedKey(db, id), "1", { px: 30 * DAY });
}

/** Making a deleted page again with the same text is a new edit with the old id: "deleted". */
export async function findOwnCommit(
  backend: Backend,
  draft: StoredDraft,
): Promise<Saved | "deleted" | null> {
  const earlier = await earlierCommit(backend, draft);
  const [file] = draft.files;
  if (!earlier || file?.base !== null) return earlier;
  // The catalog has not heard of a commit whose reply was lost, so git itself is asked.
  return (await backend.content.read(file.path)) ? earlier : "deleted";
}

/** Asks git only about an edit that was tried. Null also when git does not answer. */
export async function publishedUnnoticed(backend: Backend, id: string): Promise<Saved | null> {
  const { db } = backend;
  const draft = (await db.redis.exists(triedKey(db, id))) ? await readDraft(db, id) : null;
  try {
    const followed = draft && (await followDraft(backend, await loadSettings(backend), draft));
    const own = followed && (await findOwnCommit(backend, followed));
    return own === "deleted" ? null : own;
  } catch (error) {
    if (error instanceof StoreUnavailable) return null;
    throw error;
  }
}
