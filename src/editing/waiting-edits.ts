/** How an edit that is not in git yet is kept, and what became of it. */
import { z } from "zod";
import { DAY } from "../core/clock.ts";
import { readJson, type Database } from "../storage/database.ts";
import { pack, unpack } from "../storage/packed.ts";
import { storedDraftSchema, type StoredDraft } from "./draft.ts";

/** Long enough for an author to come back for the text of a rejected edit. */
const SETTLED_MS = 30 * DAY;
/** A larger one is kept a day, or wave after wave of rejected spam could fill Redis. */
const LARGE_DRAFT = 64 * 1024;

const settlementSchema = z.object({
  state: z.enum(["published", "rejected"]),
  time: z.number(),
  revision: z.string().optional(),
  reason: z.string().optional(),
});
export type Settlement = z.infer<typeof settlementSchema>;

/** Lasts while the edit waits. */
export const draftKey = (db: Database, id: string): string => db.key(`edit:${id}`);
export const settlementKey = (db: Database, id: string): string => db.key(`edit-settled:${id}`);
/** A hash of held edits by id, without their text. */
export const HELD = "held";
/** A list of the ids of edits that wait for the content store, oldest first. */
export const OUTBOX = "outbox";

export function packDraft(draft: StoredDraft): Promise<string> {
  return pack(JSON.stringify(draft));
}

export async function readDraft(db: Database, id: string): Promise<StoredDraft | null> {
  const packed = await db.redis.get<string>(draftKey(db, id));
  return packed === null ? null : storedDraftSchema.parse(JSON.parse(unpack(packed)));
}

export function readSettlement(db: Database, id: string): Promise<Settlement | null> {
  return readJson(db, `edit-settled:${id}`, settlementSchema);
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
    .exec();
}
