/** Edits that passed their checks while the content store was down, published in order later. */
import { SECOND } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import { failureNotice } from "../../core/notice.ts";
import type { Backend } from "../../storage/backend.ts";
import { syncCatalog } from "../../storage/catalog-sync.ts";
import { RequestRefused, StoreUnavailable } from "../../storage/content-store.ts";
import type { Database } from "../../storage/database.ts";
import { refreshPending } from "../refresh-caches.ts";
import { isStorable, type Draft } from "../draft.ts";
import { noteTry } from "./earlier-tries.ts";
import type { Outcome } from "../outcome.ts";
import { publishQueued } from "./publish-queued.ts";
import { enqueue } from "./queued-edits.ts";
import { decideAlone } from "./settling.ts";
import { leaveOutbox, OUTBOX } from "./waiting-edits.ts";

const LOCK = "limit:outbox-lock";
// Inside the 30 seconds that a scheduled function gets.
const DRAIN_MS = 15 * SECOND;
const LOCK_MS = 30 * SECOND;
const STUCK = "The repository is not taking edits. They are safe, and wait in a queue.";

export function outboxLength(db: Database): Promise<number> {
  return db.redis.llen(db.key(OUTBOX));
}

/** Leaves the store alone for as long as it asked, or else lets the next drain start. */
async function releaseLock(db: Database, fault?: unknown): Promise<void> {
  const seconds = fault instanceof StoreUnavailable ? fault.retryAfter : undefined;
  if (seconds) await db.redis.set(db.key(LOCK), "1", { ex: Math.ceil(seconds) });
  else await db.redis.del(db.key(LOCK));
}

/** Runs `now`, or queues the edit if the store is down or others wait for it. */
export async function publishOrQueue(
  backend: Backend,
  draft: Draft,
  now: () => Promise<Outcome>,
  options: { mayQueue: boolean; behindOthers: boolean },
): Promise<Outcome> {
  if (!options.mayQueue || !isStorable(draft)) return now();
  if (options.behindOthers) {
    const queued = await enqueue(backend.db, draft);
    backend.later(drainOutbox(backend));
    return queued;
  }
  try {
    return await now();
  } catch (error) {
    if (!(error instanceof StoreUnavailable) || error instanceof RequestRefused) throw error;
    logFault("committing", error);
    // The reply must say what became of the queueing, so the note's fault may not cut it short.
    const noted = noteTry(backend.db, draft.id).catch((fault: unknown) =>
      logFault("noting a try", fault),
    );
    const [queued] = await Promise.all([enqueue(backend.db, draft), noted]);
    backend.later(error.retryAfter ? releaseLock(backend.db, error) : drainOutbox(backend));
    return queued;
  }
}

/** Does nothing if a moderator got to the edit first. */
async function takeTurn(backend: Backend, id: string): Promise<void> {
  const { db } = backend;
  await decideAlone(
    db,
    id,
    (place) => (place === "queued" ? publishQueued(backend, id) : leaveOutbox(db, id)),
    // Drains take turns already, so this one need not wait for the lock of one that died.
    "outbox",
  );
}

export async function drainOutbox(backend: Backend): Promise<void> {
  if (backend.variable("HEDGEROW_OLD_DEPLOY")) return;
  const { db } = backend;
  const deadline = Date.now() + DRAIN_MS;
  const next = (): Promise<string | null> =>
    db.redis.lindex(db.key(OUTBOX), 0) as Promise<string | null>;
  // The outer loop catches an edit that joined just as the lock was being released.
  while (Date.now() < deadline && (await next()) !== null) {
    if (!(await db.redis.set(db.key(LOCK), "1", { nx: true, px: LOCK_MS }))) return;
    try {
      await syncCatalog(db, backend.content);
      await refreshPending(backend);
      for (let id = await next(); id !== null && Date.now() < deadline; id = await next()) {
        await takeTurn(backend, id);
      }
    } catch (error) {
      backend.notify(failureNotice("publishing queued edits", STUCK, error));
      await releaseLock(db, error);
      throw error;
    }
    await releaseLock(db);
  }
}
