import { z } from "zod";
import { HELD_NOTICE } from "../../core/notice.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { addCounts } from "../../storage/counters.ts";
import { readHash, type Database } from "../../storage/database.ts";
import { FAIR_SHARE_LUA, SHORTAGES, type Shortage } from "../../core/fair-share.ts";
import { appendLog } from "../../storage/logs.ts";
import { isStorable, listedDraftSchema, type Draft, type StoredDraft } from "../draft.ts";
import type { Waiting } from "../outcome.ts";
import { HOLD_CAUSES, type Hold } from "./hold-reasons.ts";
import { claimOf, refuseForRoom, type QueueClaim } from "./queue-shares.ts";
import { draftKey, HELD, OUTBOX, packDraft, settlementKey } from "./waiting-edits.ts";
import { traitsSchema } from "./waves.ts";

const heldEditSchema = listedDraftSchema.extend({
  cause: z.enum(HOLD_CAUSES),
  probability: z.number().nullable(),
  reasons: z.array(z.string()),
  /** Missing if the model did not read the edit. */
  traits: traitsSchema.optional(),
});
export type HeldEdit = z.infer<typeof heldEditSchema>;

/** Stored beside a held edit to count shares by. It is no part of what moderators are given. */
const senderSchema = z.object({ author: z.string(), visitor: z.string().optional() });

// Shares are counted by searching each edit's JSON for a field, such as `"network":"192.0.2.0/24"`.
// An editor's text cannot pass for one, since JSON escapes its quotes.
const HOLD = `${FAIR_SHARE_LUA}
if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 1 then return 'known' end
local waiting = redis.call('HVALS', KEYS[1])
local function count(field)
  local found = 0
  for _, edit in ipairs(waiting) do
    if field ~= '' and string.find(edit, field, 1, true) then found = found + 1 end
  end
  return found
end
local byVisitor = math.max(count(ARGV[5]), count(ARGV[6]))
local short = shortage(tonumber(ARGV[2]), #waiting, byVisitor, count(ARGV[7]))
if short > 0 then return short end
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
  { limit, shares }: QueueClaim,
): Promise<"held" | "known" | Shortage> {
  const held = heldEditSchema.parse({ ...draft, ...hold, time: db.clock() });
  const keys = [db.key(HELD), draftKey(db, draft.id), settlementKey(db, draft.id), db.key(OUTBOX)];
  const fields = (["author", "visitor", "network"] as const).map((name) =>
    shares[name] === undefined ? "" : `"${name}":${JSON.stringify(shares[name])}`,
  );
  const result = await db.redis.eval<string[], "held" | "known" | number>(HOLD, keys, [
    draft.id,
    String(limit),
    JSON.stringify({ ...held, ...shares }),
    await packDraft(draft),
    ...fields,
  ]);
  return typeof result === "number" ? (SHORTAGES[result - 1] ?? "all") : result;
}

export async function holdEdit(visit: Visit, draft: Draft, hold: Hold): Promise<Waiting | Refusal> {
  const { backend, editor } = visit;
  if (!isStorable(draft)) {
    return refuse("forbidden", "Only trusted editors can upload for now. Try again later.");
  }
  const claim = claimOf(visit);
  const result = await addHeld(backend.db, draft, hold, claim);
  if (result !== "held" && result !== "known") return refuseForRoom(result, claim);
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

const ADD_REASONS = `
if redis.call('HGET', KEYS[1], ARGV[1]) == ARGV[2] then redis.call('HSET', KEYS[1], ARGV[1], ARGV[3]) end`;

/** Puts further reasons first in a held edit, unless it has left the queue. */
export async function addReasons(db: Database, id: string, reasons: string[]): Promise<void> {
  const text = await db.redis.hget<string>(db.key(HELD), id);
  if (text === null) return;
  const held = JSON.parse(text) as HeldEdit;
  const changed = JSON.stringify({ ...held, reasons: [...reasons, ...held.reasons] });
  await db.redis.eval(ADD_REASONS, [db.key(HELD)], [id, text, changed]);
}

/** Oldest first. */
export async function readAllHeld(db: Database): Promise<HeldEdit[]> {
  const stored = [...(await readHash(db, HELD)).values()];
  return stored
    .map((text) => heldEditSchema.parse(JSON.parse(text)))
    .sort((a, b) => a.time - b.time);
}

/** Who sent each held edit. `visitor` is an address, which established accounts do not leave. */
export async function readHeldSenders(db: Database): Promise<z.infer<typeof senderSchema>[]> {
  const stored = [...(await readHash(db, HELD)).values()];
  return stored.map((text) => senderSchema.parse(JSON.parse(text)));
}

export async function readHeld(db: Database, id: string): Promise<HeldEdit | null> {
  const text = await db.redis.hget<string>(db.key(HELD), id);
  return text === null ? null : heldEditSchema.parse(JSON.parse(text));
}
