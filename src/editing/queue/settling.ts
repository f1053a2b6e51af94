/** Lets one request at a time decide a waiting edit, so that two decisions never both win. */
import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, SECOND } from "../../core/clock.ts";
import { logFault } from "../../core/log-line.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Database } from "../../storage/database.ts";
import { HELD, OUTBOX } from "./waiting-edits.ts";

type Place = "held" | "queued";

/** No function runs longer, so a lock that is older belongs to one that died. */
const LOCK_MS = MINUTE;
const PATIENCE_MS = 5 * SECOND;

export const GONE = refuse(
  "not-found",
  "That edit is not waiting any more. Another moderator may have settled it.",
);
const BUSY = refuse(
  "edit-conflict",
  "That edit is being published or rejected right now. Look again in a minute.",
);

const LOCK = `
local place = 'gone'
if redis.call('HEXISTS', KEYS[2], ARGV[1]) == 1 then place = 'held'
elseif redis.call('LPOS', KEYS[3], ARGV[1]) then place = 'queued' end
if place == 'gone' then return place end
local holder = redis.call('GET', KEYS[1])
if holder and holder ~= ARGV[2] then return 'busy' end
redis.call('SET', KEYS[1], ARGV[2], 'PX', ARGV[3])
return place`;

const UNLOCK = `
if redis.call('GET', KEYS[1]) == ARGV[1] then redis.call('DEL', KEYS[1]) end
return 0`;

/** Set while a decision runs, since one may contain another: marking as spam also rejects. */
const running = new AsyncLocalStorage<{ id: string; place: Place }>();

/**
 * Runs `decide` while the edit still waits and nobody else decides it. A second request waits for
 * the first, which may yet fail. A `holder` with a fixed name takes over its own abandoned lock.
 */
export async function decideAlone<T>(
  db: Database,
  id: string,
  decide: (place: Place) => Promise<T>,
  holder: string = crypto.randomUUID(),
): Promise<T | Refusal> {
  const outer = running.getStore();
  if (outer?.id === id) return decide(outer.place);

  const key = db.key(`limit:deciding:${id}`);
  const lock = (): Promise<Place | "gone" | "busy"> =>
    db.redis.eval(LOCK, [key, db.key(HELD), db.key(OUTBOX)], [id, holder, String(LOCK_MS)]);
  const unlock = (): Promise<unknown> =>
    db.redis.eval(UNLOCK, [key], [holder]).catch((error: unknown) => logFault("unlocking", error));

  let found = await lock();
  for (let pause = 50; found === "busy" && pause < PATIENCE_MS; pause *= 2) {
    await sleep(pause);
    found = await lock();
  }
  if (found === "gone") return GONE;
  if (found === "busy") return BUSY;
  const place = found;
  try {
    return await running.run({ id, place }, () => decide(place));
  } finally {
    await unlock();
  }
}
