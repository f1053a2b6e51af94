import { DAY } from "../../core/clock.ts";
import type { VandalSettings } from "../../settings/sections/vandal.ts";
import type { Database } from "../../storage/database.ts";
import { scoreAt, type Ledger, type LedgerEntry, type VandalEvent } from "./score.ts";

export { explainScore } from "./score.ts";
export type { EventKind, Ledger, ScoreExplanation, VandalEvent } from "./score.ts";

/** Under either preset, a flood of new pages, the mildest action, crosses the max by the 938th. */
export const LEDGER_CAP = 1000;
export const LEDGER_DAYS = 90;
const TITLE_CHARACTERS = 120;

function ledgerKey(db: Database, editorName: string): string {
  return db.key(`vandal:ledger:${editorName}`);
}

function serialize(event: VandalEvent, time: number): string {
  const { kind, oldSize, newSize, id } = event;
  const page = event.page.slice(0, TITLE_CHARACTERS).toWellFormed();
  const probability = event.probability && Number(event.probability.toFixed(3));
  return JSON.stringify({
    time,
    kind,
    page,
    oldSize,
    newSize,
    probability,
    id,
  } satisfies LedgerEntry);
}

function isSame(one: VandalEvent, other: VandalEvent): boolean {
  return one.id !== undefined && one.id === other.id && one.kind === other.kind;
}

/** A repeat is in the list for a moment before its sender removes it, and must not count. */
function parse(stored: string[], now: number): Ledger {
  const oldest = now - LEDGER_DAYS * DAY;
  const seen = new Set<string>();
  return stored
    .map((line) => JSON.parse(line) as LedgerEntry)
    .filter(({ time, kind, id }) => {
      const name = `${kind} ${id}`;
      if (time <= oldest || seen.has(name)) return false;
      if (id !== undefined) seen.add(name);
      return true;
    });
}

/** One command. */
export async function readLedger(db: Database, editorName: string): Promise<Ledger> {
  return parse(await db.redis.lrange(ledgerKey(db, editorName), -LEDGER_CAP, -1), db.clock());
}

/**
 * Three commands in one round trip, and a fourth for a repeat or a full ledger. Each save writes
 * before it reads, so of two parallel saves the later always sees the earlier.
 */
export async function recordEvent(
  db: Database,
  settings: VandalSettings,
  editorName: string,
  event: VandalEvent,
): Promise<{ score: number; crossed: boolean; repeated?: true }> {
  const key = ledgerKey(db, editorName);
  const now = db.clock();
  const line = serialize(event, now);
  // An explicit pipeline: the client's automatic one sends reads apart from writes, in any order.
  const [length, stored] = await db.redis
    .pipeline()
    .rpush(key, line)
    .lrange(key, -LEDGER_CAP, -1)
    .pexpire(key, LEDGER_DAYS * DAY)
    .exec();
  const repeated = stored
    .slice(0, stored.lastIndexOf(line))
    .some((earlier) => isSame(JSON.parse(earlier) as LedgerEntry, event));
  if (repeated) await db.redis.lrem(key, -1, line);
  else if (length > LEDGER_CAP) await db.redis.ltrim(key, -LEDGER_CAP, -1);
  const { score, crossed } = scoreAt(settings, parse(stored, now), now);
  return { score, crossed, ...(repeated && { repeated }) };
}

/** Takes back an event that has an id. */
export async function forgetEvent(
  db: Database,
  editorName: string,
  event: VandalEvent,
): Promise<void> {
  const key = ledgerKey(db, editorName);
  const stored = await db.redis.lrange(key, -LEDGER_CAP, -1);
  const line = stored.find((each) => isSame(JSON.parse(each) as LedgerEntry, event));
  if (line) await db.redis.lrem(key, 1, line);
}

/** For when a moderator lifts a sanction: otherwise the editor's next edit would cross again. */
export async function clearLedger(db: Database, editorName: string): Promise<void> {
  await db.redis.del(ledgerKey(db, editorName));
}
