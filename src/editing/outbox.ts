/** Edits that passed their checks while the content store was down, published in order later. */
import { fieldOf } from "../accounts/block-target.ts";
import { findBlocks } from "../accounts/blocks.ts";
import { SECOND } from "../core/clock.ts";
import { logFault } from "../core/log-line.ts";
import type { Visit } from "../core/visit.ts";
import { loadSettings } from "../settings/store.ts";
import type { Backend } from "../storage/backend.ts";
import { syncCatalog } from "../storage/catalog-sync.ts";
import { StoreUnavailable } from "../storage/content-store.ts";
import type { Database } from "../storage/database.ts";
import { announcePending } from "./announce.ts";
import { publish, type LinkCheck } from "./commit.ts";
import { isStorable, type Draft, type StoredDraft } from "./draft.ts";
import { addHeld } from "./held-edits.ts";
import { earlierCommit, mergeDraft, type Merge } from "./merge-step.ts";
import type { Outcome, Saved, Waiting } from "./outcome.ts";
import type { Hold } from "./hold-reasons.ts";
import { draftKey, OUTBOX, packDraft, readDraft, settle, settlementKey } from "./waiting-edits.ts";

const OUTBOX_LIMIT = 2000;
const LOCK = "limit:outbox-lock";
// Inside the 30 seconds that a scheduled function gets.
const DRAIN_MS = 15 * SECOND;
const LOCK_MS = 30 * SECOND;

const ENQUEUE = `
if redis.call('LPOS', KEYS[1], ARGV[1]) then return 1 end
if redis.call('LLEN', KEYS[1]) >= tonumber(ARGV[2]) then return 0 end
redis.call('SET', KEYS[2], ARGV[3])
redis.call('DEL', KEYS[3])
return redis.call('RPUSH', KEYS[1], ARGV[1])`;

export function outboxLength(db: Database): Promise<number> {
  return db.redis.llen(db.key(OUTBOX));
}

async function enqueue(db: Database, draft: StoredDraft): Promise<Waiting> {
  const keys = [db.key(OUTBOX), draftKey(db, draft.id), settlementKey(db, draft.id)];
  const added = await db.redis.eval(ENQUEUE, keys, [
    draft.id,
    String(OUTBOX_LIMIT),
    await packDraft(draft),
  ]);
  if (added === 0) throw new StoreUnavailable("The outbox is full.");
  return { status: "queued", id: draft.id };
}

/** Leaves the store alone for as long as it asked, or else lets the next drain start. */
async function releaseLock(db: Database, fault?: unknown): Promise<void> {
  const seconds = fault instanceof StoreUnavailable ? fault.retryAfter : undefined;
  if (seconds) await db.redis.set(db.key(LOCK), "1", { ex: Math.ceil(seconds) });
  else await db.redis.del(db.key(LOCK));
}

export async function publishOrQueue(
  { backend, settings }: Visit,
  draft: Draft,
  merge: Merge,
  options: { checkLinks: LinkCheck; mayQueue: boolean; behindOthers: boolean },
): Promise<Outcome> {
  const now = (): Promise<Outcome> => publish(backend, settings, draft, merge, options.checkLinks);
  if (!options.mayQueue || !isStorable(draft)) return now();
  if (options.behindOthers) {
    const queued = await enqueue(backend.db, draft);
    backend.later(drainOutbox(backend));
    return queued;
  }
  try {
    return await now();
  } catch (error) {
    if (!(error instanceof StoreUnavailable)) throw error;
    logFault("committing", error);
    const queued = await enqueue(backend.db, draft);
    backend.later(error.retryAfter ? releaseLock(backend.db, error) : drainOutbox(backend));
    return queued;
  }
}

/** Publishes a queued edit, or gives the reason why a moderator must decide. */
async function publishOrExplain(backend: Backend, draft: StoredDraft): Promise<Saved | string> {
  const [settings, blocks, earlier] = await Promise.all([
    loadSettings(backend),
    findBlocks(backend.db, [fieldOf(draft.author)]),
    // The try that put it here may have been committed after all, with only its reply lost.
    earlierCommit(backend, draft),
  ]);
  if (earlier) {
    // Making a deleted page again with the same text is a new edit with the old id.
    const [file] = draft.files;
    const isGone = file?.base === null && !(await backend.catalog.find([file.path]))[0];
    return isGone ? "It makes a page that was deleted with this same text." : earlier;
  }
  if (blocks.length > 0) return "Its author was blocked while it waited for the content store.";
  const merge = await mergeDraft(backend, draft);
  const outcome =
    merge.status === "merged" ? await publish(backend, settings, draft, merge) : merge;
  if (outcome.status === "saved") return outcome;
  return outcome.code === "edit-conflict"
    ? "It waited for the content store, and overlaps an edit that was published first."
    : outcome.message;
}

async function publishQueued(backend: Backend, id: string): Promise<void> {
  const { db } = backend;
  const draft = await readDraft(db, id);
  if (!draft) {
    await db.redis.lrem(db.key(OUTBOX), 0, id);
    return;
  }
  const result = await publishOrExplain(backend, draft);
  if (typeof result !== "string") {
    return settle(db, id, { state: "published", revision: result.revision });
  }

  // Its author was told that it is safe, so it goes to a moderator even when the queue is full.
  const hold: Hold = { status: "hold", cause: "conflict", probability: null, reasons: [result] };
  await addHeld(db, draft, hold, Number.MAX_SAFE_INTEGER);
  await db.redis.lrem(db.key(OUTBOX), 0, id);
}

export async function drainOutbox(backend: Backend): Promise<void> {
  const { db } = backend;
  const deadline = Date.now() + DRAIN_MS;
  const next = (): Promise<string | null> =>
    db.redis.lindex(db.key(OUTBOX), 0) as Promise<string | null>;
  // The outer loop catches an edit that joined just as the lock was being released.
  while (Date.now() < deadline && (await next()) !== null) {
    if (!(await db.redis.set(db.key(LOCK), "1", { nx: true, px: LOCK_MS }))) return;
    try {
      await syncCatalog(db, backend.content);
      await announcePending(backend);
      for (let id = await next(); id !== null && Date.now() < deadline; id = await next()) {
        await publishQueued(backend, id);
      }
    } catch (error) {
      await releaseLock(db, error);
      throw error;
    }
    await releaseLock(db);
  }
}
