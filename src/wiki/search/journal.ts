import { DAY } from "../../core/clock.ts";
import type { Database } from "../../storage/database.ts";

const LENGTH = 100;
/** Longer lists of changes are not worth reading on every instance. */
const ENTRY_CHARACTERS = 4000;

export interface PathChange {
  path: string;
  /** Null for a removed file. */
  blob: string | null;
}

interface Entry {
  id: string;
  /** Null tells readers to compare their index with the whole catalog. */
  changes: PathChange[] | null;
}

export interface News {
  /** Pass it next time. */
  position: string;
  /** Oldest first. Null when the journal cannot say what has changed since. */
  changes: PathChange[] | null;
}

function keyOf(db: Database): string {
  return db.key("cache:search:journal");
}

/** Three commands in one round trip, however large the wiki is. */
export async function appendToJournal(db: Database, changes: PathChange[] | null): Promise<string> {
  const isShort = JSON.stringify(changes).length <= ENTRY_CHARACTERS;
  const entry: Entry = { id: crypto.randomUUID(), changes: isShort ? changes : null };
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

/** One command, unless many saves have passed. */
export async function readJournal(db: Database, since: string | null): Promise<News> {
  const isKnown = ({ id }: Entry): boolean => id === since;
  let entries = await newest(db, 5);
  if (since !== null && entries.length === 5 && !entries.some(isKnown))
    entries = await newest(db, LENGTH);
  // An empty journal gets a first entry, so that a later wipe can be told from a quiet wiki.
  const position = entries[0]?.id ?? (await appendToJournal(db, null));
  const known = entries.findIndex(isKnown);
  const unread = entries.slice(0, known).reverse();
  if (known < 0 || unread.some(({ changes }) => changes === null))
    return { position, changes: null };
  return { position, changes: unread.flatMap(({ changes }) => changes ?? []) };
}
