/**
 * The catalog's form in Redis: one hash, so that a read sees one commit. A field is a folded path
 * and holds a line for each file that folds to it: path, blob, then the last change if it is known.
 */
import { fold } from "../core/title.ts";
import type { FileChange, FileEntry } from "./content-store.ts";
import { readFields, readHash, type Database } from "./database.ts";
import { placesOf } from "../core/paths.ts";

export interface LastChange {
  revision: string;
  /** Null, like the time, while history is out of reach. */
  author: string | null;
  time: number | null;
}

export interface CatalogEntry extends FileEntry {
  /** The commit at which this was read. */
  head: string;
  last: LastChange | null;
}

/** Files of the catalog, and the commit at which it stood. */
export interface Listing {
  head: string;
  entries: CatalogEntry[];
}

/** A move of the head that the CDN and the other caches have yet to learn of. */
export interface PendingChange {
  revision: string;
  /** Null when anything may have changed. */
  changes: FileChange[] | null;
}

const FILES = "cache:files";
export const PENDING = "cache:notices";
// No path starts with a slash.
const HEAD = "/head";
const FIELDS_PER_REQUEST = 1000;
export const EMPTY_HEAD = "empty";

const ADVANCE = `
if redis.call('HGET', KEYS[1], '${HEAD}') ~= ARGV[1] then return 0 end
for i = 4, #ARGV, 3 do
  local start, lines = ARGV[i + 1] .. '\\t', {}
  for line in string.gmatch(redis.call('HGET', KEYS[1], ARGV[i]) or '', '[^\\n]+') do
    if string.sub(line, 1, #start) ~= start then lines[#lines + 1] = line end
  end
  if ARGV[i + 2] ~= '' then lines[#lines + 1] = ARGV[i + 2] end
  if #lines == 0 then redis.call('HDEL', KEYS[1], ARGV[i])
  else redis.call('HSET', KEYS[1], ARGV[i], table.concat(lines, '\\n')) end
end
redis.call('HSET', KEYS[1], '${HEAD}', ARGV[2])
redis.call('SADD', KEYS[2], ARGV[3])
return 1`;

const REPLACE = `
if (redis.call('HGET', KEYS[1], '${HEAD}') or '') ~= ARGV[1]
  or redis.call('HLEN', KEYS[3]) ~= tonumber(ARGV[3]) then
  redis.call('DEL', KEYS[3])
  return 0
end
redis.call('RENAME', KEYS[3], KEYS[1])
redis.call('PERSIST', KEYS[1])
redis.call('SADD', KEYS[2], ARGV[2])
return 1`;

const FILL_IN = `
if redis.call('HGET', KEYS[1], ARGV[1]) == ARGV[2] then redis.call('HSET', KEYS[1], ARGV[1], ARGV[3]) end`;

const isStorable = ({ path }: { path: string }): boolean => !/[\t\n]/.test(path);

function formatLine({ path, blob }: FileEntry, last: LastChange | null): string {
  return [path, blob, ...(last ? [JSON.stringify(last)] : [])].join("\t");
}

function parseLines(values: (string | null)[], head: string): CatalogEntry[] {
  return values
    .flatMap((value) => value?.split("\n") ?? [])
    .map((line) => {
      const [path = "", blob = "", last] = line.split("\t");
      return { path, blob, head, last: last ? (JSON.parse(last) as LastChange) : null };
    });
}

export function readHead(db: Database): Promise<string | null> {
  return db.redis.hget<string>(db.key(FILES), HEAD);
}

/** All files that fold like a place of one of the paths; null when there is no catalog. */
export async function readEntries(db: Database, paths: string[]): Promise<Listing | null> {
  const fields = [...new Set(paths.flatMap(placesOf).map(fold))].filter((field) => field !== HEAD);
  const [head, ...values] = await readFields(db, FILES, [HEAD, ...fields]);
  return head ? { head, entries: parseLines(values, head) } : null;
}

export async function readAllEntries(db: Database): Promise<Listing | null> {
  const fields = await readHash(db, FILES);
  const head = fields.get(HEAD);
  fields.delete(HEAD);
  return head ? { head, entries: parseLines([...fields.values()], head) } : null;
}

export async function rememberLastChange(db: Database, entry: CatalogEntry): Promise<void> {
  const lines = [formatLine(entry, null), formatLine(entry, entry.last)];
  await db.redis.eval(FILL_IN, [db.key(FILES)], [fold(entry.path), ...lines]);
}

/** Applies the changes only if the catalog stands at `from`. */
export async function advanceIndex(
  db: Database,
  from: string,
  pending: PendingChange & { changes: FileChange[] },
  last: LastChange | null,
): Promise<boolean> {
  const edits = pending.changes
    .filter(isStorable)
    .flatMap(({ path, blob }) => [fold(path), path, blob ? formatLine({ path, blob }, last) : ""]);
  const args = [from, pending.revision, formatPending(pending), ...edits];
  return (await db.redis.eval(ADVANCE, [db.key(FILES), db.key(PENDING)], args)) === 1;
}

/** Builds a new catalog aside and swaps it in, only if the old one still stands at `from`. */
export async function replaceIndex(
  db: Database,
  from: string | null,
  revision: string,
  files: FileEntry[],
): Promise<boolean> {
  const fields = [...Map.groupBy(files.filter(isStorable), ({ path }) => fold(path))].map(
    ([field, alike]) => [field, alike.map((file) => formatLine(file, null)).join("\n")] as const,
  );
  fields.push([HEAD, revision]);
  const aside = db.key(`${FILES}:${crypto.randomUUID()}`);
  for (let start = 0; start < fields.length; start += FIELDS_PER_REQUEST) {
    const part = Object.fromEntries(fields.slice(start, start + FIELDS_PER_REQUEST));
    await Promise.all([db.redis.hset(aside, part), db.redis.expire(aside, 600)]);
  }
  const args = [from ?? "", formatPending({ revision, changes: null }), String(fields.length)];
  return (await db.redis.eval(REPLACE, [db.key(FILES), db.key(PENDING), aside], args)) === 1;
}

// Field order is fixed, because a pending change is removed by its text.
function formatPending({ revision, changes }: PendingChange): string {
  return JSON.stringify({ revision, changes }, ["revision", "changes", "path", "before", "blob"]);
}

/** A change that changes nothing: upkeep looks up the file's last commit, and purges its page. */
export async function askForLastChange(db: Database, { path, blob }: FileEntry): Promise<void> {
  const changes = [{ path, before: blob, blob }];
  await db.redis.sadd(db.key(PENDING), formatPending({ revision: "", changes }));
}

/** Makes upkeep refresh every cache, the CDN included. */
export async function askForRefresh(db: Database): Promise<void> {
  await db.redis.sadd(db.key(PENDING), formatPending({ revision: "", changes: null }));
}

export async function readPendingChanges(db: Database): Promise<PendingChange[]> {
  return (await db.redis.smembers(db.key(PENDING))).map(
    (text) => JSON.parse(text) as PendingChange,
  );
}

export async function clearPendingChanges(db: Database, pending: PendingChange[]): Promise<void> {
  await db.redis.srem(db.key(PENDING), ...pending.map(formatPending));
}
