import { z } from "zod";
import { HELD_NOTICE } from "../core/notice.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import { addCounts } from "../storage/counters.ts";
import { readHash, type Database } from "../storage/database.ts";
import { appendLog } from "../storage/logs.ts";
import { ACTIONS, isStorable, type Draft, type StoredDraft } from "./draft.ts";
import type { Waiting } from "./outcome.ts";
import { HOLD_CAUSES, type Hold } from "./hold-reasons.ts";
import { draftKey, HELD, OUTBOX, packDraft, settlementKey } from "./waiting-edits.ts";
import { traitsSchema } from "./waves.ts";

const heldEditSchema = z.object({
  id: z.string(),
  action: z.enum(ACTIONS),
  title: z.string(),
  summary: z.string(),
  author: z.string(),
  anonymous: z.boolean(),
  time: z.number(),
  cause: z.enum(HOLD_CAUSES),
  probability: z.number().nullable(),
  reasons: z.array(z.string()),
  /** Missing if the model did not read the edit. */
  traits: traitsSchema.optional(),
});
export type HeldEdit = z.infer<typeof heldEditSchema>;

const HOLD = `
if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 1 then return 'known' end
if redis.call('HLEN', KEYS[1]) >= tonumber(ARGV[2]) then return 'full' end
redis.call('SET', KEYS[2], ARGV[4])
redis.call('HSET', KEYS[1], ARGV[1], ARGV[3])
redis.call('DEL', KEYS[3])
redis.call('LREM', KEYS[4], 0, ARGV[1])
return 'held'`;

/** Puts an edit in the review queue, taking it out of the outbox if it is there. */
export async function addHeld(
  db: Database,
  draft: StoredDraft,
  hold: Hold,
  limit: number,
): Promise<"held" | "known" | "full"> {
  const held = heldEditSchema.parse({ ...draft, ...hold, time: db.clock() });
  const keys = [db.key(HELD), draftKey(db, draft.id), settlementKey(db, draft.id), db.key(OUTBOX)];
  return db.redis.eval(HOLD, keys, [
    draft.id,
    String(limit),
    JSON.stringify(held),
    await packDraft(draft),
  ]);
}

export async function holdEdit(visit: Visit, draft: Draft, hold: Hold): Promise<Waiting | Refusal> {
  const { backend, settings, editor } = visit;
  if (!isStorable(draft)) {
    return refuse("forbidden", "Only trusted editors can upload for now. Try again later.");
  }
  const result = await addHeld(backend.db, draft, hold, settings.review.queueLimit);
  if (result === "full") {
    const message = `This edit needs a moderator's review, and the queue is full at ${settings.review.queueLimit} edits. Keep your text and try again later.`;
    return refuse("unavailable", message, { retryAfter: 3600 });
  }
  if (result === "held") {
    const details = { id: draft.id, cause: hold.cause, reasons: hold.reasons.join(" ") };
    const event = {
      action: "held",
      editor: editor.name,
      address: editor.address,
      page: draft.title,
      details,
    };
    backend.later(appendLog(backend.db, "vandal", event));
    backend.notify(HELD_NOTICE);
    backend.later(addCounts(backend.db, { [`edit:held:${hold.cause}`]: 1 }));
  }
  return { status: "held", id: draft.id };
}

/** Oldest first. */
export async function readAllHeld(db: Database): Promise<HeldEdit[]> {
  const stored = [...(await readHash(db, HELD)).values()];
  return stored
    .map((text) => heldEditSchema.parse(JSON.parse(text)))
    .sort((a, b) => a.time - b.time);
}

export async function readHeld(db: Database, id: string): Promise<HeldEdit | null> {
  const text = await db.redis.hget<string>(db.key(HELD), id);
  return text === null ? null : heldEditSchema.parse(JSON.parse(text));
}
