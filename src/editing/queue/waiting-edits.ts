/** How an edit that is not in git yet is kept, and what became of it. */
import { z } from "zod";
import { DAY } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import { readJson, type Database } from "../../storage/database.ts";
import { pack, unpack } from "../../storage/packed.ts";
import { storedDraftSchema, type StoredDraft } from "../draft.ts";

/** Long enough for an author to come back for the text of a rejected edit. */
const SETTLED_MS = 30 * DAY;
/** A larger one is kept a day, or wave after wave of rejected spam could fill Redis. */
const LARGE_DRAFT = 64 * 1024;

const settlementSchema = z.object({
  state: z.enum(["published", "rejected"]),
  time: z.number(),
  revision: z.string().optional(),
  reason: z.string().optional(),
  /** Its pull request, if it had one. */
  url: z.string().optional(),
});
export type Settlement = z.infer<typeof settlementSchema>;

/** Lasts while the edit waits. */
export const draftKey = (db: Database, id: string): string => db.key(`edit:${id}`);
export const settlementKey = (db: Database, id: string): string => db.key(`edit-settled:${id}`);
/** A hash of held edits by id, without their text. */
export const HELD = "held";
/** A list of the ids of edits that wait for the content store, oldest first. */
export const OUTBOX = "outbox";
/** A hash of the same edits by id, without their text. */
export const OUTBOX_NOTES = "cache:outbox-notes";
/** Set once a commit of the edit has been tried. */
export const triedKey = (db: Database, id: string): string => db.key(`limit:edit-tried:${id}`);
/** Counts the tries that failed while the content store was well. */
export const failuresKey = (db: Database, id: string): string =>
  db.key(`limit:edit-failures:${id}`);

export function packDraft(draft: StoredDraft): Promise<string> {
  return pack(JSON.stringify(draft));
}

/** Null also for a damaged draft, which must not stop the edits that wait behind it. */
export async function readDraft(db: Database, id: string): Promise<StoredDraft | null> {
  const packed = await db.redis.get<string>(draftKey(db, id));
  try {
    return packed === null ? null : storedDraftSchema.parse(JSON.parse(unpack(packed)));
  } catch (error) {
    logFault("reading a waiting edit", error);
    return null;
  }
}

export function readSettlement(db: Database, id: string): Promise<Settlement | null> {
  return readJson(db, `edit-settled:${id}`, settlementSchema);
}

export async function leaveOutbox(db: Database, id: string): Promise<void> {
  await db.redis
    .multi()
    .lrem(db.key(OUTBOX), 0, id)
    .hdel(db.key(OUTBOX_NOTES), id)
    .del(failuresKey(db, id))
    .exec();
}

/** Ends an edit's wait, wherever it waits. */
export async function settle(
  db: Database,
  id: string,
  settlement: Omit<Settlement, "time">,
): Promise<void> {
  const px = (await db.redis.strlen(draftKey(db, id))) > LARGE_DRAFT ? DAY : SETTLED_MS;
  await db.redis
    .multi()
    .set(settlementKey(db, id), JSON.stringify({ ...settlement, time: db.clock() }), {
      px,
    })
    .pexpire(draftKey(db, id), px)
    .hdel(db.key(HELD), id)
    .lrem(db.key(OUTBOX), 0, id)
    .hdel(db.key(OUTBOX_NOTES), id)
    .del(triedKey(db, id), failuresKey(db, id))
    .exec();
}
