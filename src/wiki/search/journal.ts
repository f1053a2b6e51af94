import { DAY } from "../../core/clock.ts";
import type { Database } from "../../storage/database.ts";

const LENGTH = 100;
const FIRST_LOOK = 5;
/** A longer list of paths is not worth reading with every search. */
const ENTRY_CHARACTERS = 4000;

interface Entry {
  id: string;
  /** Null when any page may have changed. */
  paths: string[] | null;
}

export interface News {
  /** Pass it next time. */
  position: string | null;
  /** Null when the journal cannot say what has changed since. */
  paths: string[] | null;
}

function keyOf(db: Database): string {
  return db.key("cache:search:journal");
}

/** Three commands in one round trip, however large the wiki is. */
export async function appendToJournal(db: Database, paths: string[] | null): Promise<string> {
  const isShort = JSON.stringify(paths).length <= ENTRY_CHARACTERS;
  const entry: Entry = { id: crypto.randomUUID(), paths: isShort ? paths : null };
  await Promise.all([
    db.redis.lpush(keyOf(db), JSON.stringify(entry)),
    db.redis.ltrim(keyOf(db), 0, LENGTH - 1),
    db.redis.pexpire(keyOf(db), 90 * DAY),
  ]);
  return entry.id;
}

async function newest(db: Database, count: number): Promise<Entry[]> {
  const stored = await db.redis.lrange<string>(keyOf(db), 0, count - 1);
  return stored.map((entry) => JSON.parse(entry) as Entry);
}

/** One command, or two when many saves have passed. */
export async function readJournal(db: Database, since: string | null): Promise<News> {
  const isKnown = ({ id }: Entry): boolean => id === since;
  let entries = await newest(db, FIRST_LOOK);
  if (since !== null && entries.length === FIRST_LOOK && !entries.some(isKnown)) {
    entries = await newest(db, LENGTH);
  }
  // An empty journal gets a first entry, so that a later wipe can be told from a quiet wiki.
  const position = entries[0]?.id ?? (await appendToJournal(db, null));
  const known = entries.findIndex(isKnown);
  const unread = entries.slice(0, known);
  if (known < 0 || unread.some(({ paths }) => paths === null)) return { position, paths: null };
  return { position, paths: [...new Set(unread.flatMap(({ paths }) => paths ?? []))] };
}
