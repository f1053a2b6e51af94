/** The edits that wait for the content store, oldest first. */
import type { z } from "zod";
import { StoreUnavailable } from "../../storage/content-store.ts";
import { readFields, type Database } from "../../storage/database.ts";
import { listedDraftSchema, type StoredDraft } from "../draft.ts";
import type { Waiting } from "../outcome.ts";
import { draftKey, HELD, OUTBOX, OUTBOX_NOTES, packDraft } from "./waiting-edits.ts";
import { readDraft, settlementKey } from "./waiting-edits.ts";

const OUTBOX_LIMIT = 2000;

export type QueuedEdit = z.infer<typeof listedDraftSchema>;

const ENQUEUE = `
if redis.call('HEXISTS', KEYS[4], ARGV[1]) == 1 then return 'held' end
if redis.call('LPOS', KEYS[1], ARGV[1]) then return 'queued' end
if redis.call('LLEN', KEYS[1]) >= tonumber(ARGV[2]) then return 'full' end
redis.call('SET', KEYS[2], ARGV[3])
redis.call('DEL', KEYS[3])
redis.call('HSET', KEYS[5], ARGV[1], ARGV[4])
redis.call('RPUSH', KEYS[1], ARGV[1])
return 'queued'`;

function noteOf(db: Database, draft: StoredDraft): QueuedEdit {
  return listedDraftSchema.parse({ ...draft, time: db.clock() });
}

/** An edit that is sent again stays where it waits, which may be the review queue by now. */
export async function enqueue(db: Database, draft: StoredDraft): Promise<Waiting> {
  const { id } = draft;
  const status = await db.redis.eval<string[], Waiting["status"] | "full">(
    ENQUEUE,
    [db.key(OUTBOX), draftKey(db, id), settlementKey(db, id), db.key(HELD), db.key(OUTBOX_NOTES)],
    [id, String(OUTBOX_LIMIT), await packDraft(draft), JSON.stringify(noteOf(db, draft))],
  );
  if (status === "full") throw new StoreUnavailable("The outbox is full.");
  return { status, id };
}

/** An edit from a backup or an earlier release has no note, and counts as queued just now. */
async function restoreNote(db: Database, id: string): Promise<QueuedEdit | null> {
  const draft = await readDraft(db, id);
  const note = draft && noteOf(db, draft);
  if (note) await db.redis.hset(db.key(OUTBOX_NOTES), { [id]: JSON.stringify(note) });
  return note;
}

export async function readAllQueued(db: Database): Promise<QueuedEdit[]> {
  const ids = await db.redis.lrange(db.key(OUTBOX), 0, -1);
  const notes = await readFields(db, OUTBOX_NOTES, ids);
  const queued: QueuedEdit[] = [];
  for (const [index, id] of ids.entries()) {
    const note = notes[index];
    // In turn, so that the texts do not add up to one oversize reply.
    const edit = note ? listedDraftSchema.parse(JSON.parse(note)) : await restoreNote(db, id);
    if (edit) queued.push(edit);
  }
  return queued;
}
