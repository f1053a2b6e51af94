/** Redis keys as plain data, by type, since DUMP's form differs from one Redis to the next. */
import { z } from "zod";
import { readHash, type Database } from "./database.ts";

const common = {
  name: z.string().min(1),
  /** Milliseconds since the epoch; null for a key that lasts. */
  expires: z.int().nullable(),
};
const strings = z.array(z.string()).min(1);
const pairs = <T extends z.ZodType>(value: T): z.ZodArray<z.ZodTuple<[z.ZodString, T], null>> =>
  z.array(z.tuple([z.string(), value])).min(1);

export const storedKeySchema = z.discriminatedUnion("type", [
  z.object({ ...common, type: z.literal("string"), value: z.string() }),
  z.object({ ...common, type: z.literal("list"), value: strings }),
  z.object({ ...common, type: z.literal("set"), value: strings }),
  z.object({ ...common, type: z.literal("hash"), value: pairs(z.string()) }),
  z.object({ ...common, type: z.literal("zset"), value: pairs(z.number()) }),
]);
export type StoredKey = z.infer<typeof storedKeySchema>;

const REQUEST_BYTES = 400_000;
const ITEMS_PER_COMMAND = 500;

/** All names under the wiki's prefix, without it. */
export async function listKeyNames(db: Database): Promise<string[]> {
  const prefix = db.key("");
  const match = `${prefix.replace(/[\\*?[\]]/g, "\\$&")}*`;
  const names = new Set<string>();
  let cursor = "0";
  do {
    const [next, keys] = await db.redis.scan(cursor, { match, count: 1000 });
    for (const key of keys) names.add(key.slice(prefix.length));
    cursor = String(next);
  } while (cursor !== "0");
  return [...names].sort();
}

async function readValue(db: Database, name: string, type: string): Promise<unknown> {
  const { redis } = db;
  const key = db.key(name);
  if (type === "string") return redis.get(key);
  if (type === "list") return redis.lrange(key, 0, -1);
  if (type === "set") return redis.smembers(key);
  if (type === "hash") return [...(await readHash(db, name))];
  if (type !== "zset") throw new Error(`The key ${name} is a ${type}, which no backup can hold.`);
  const flat = await redis.zrange<string[]>(key, 0, -1, { withScores: true });
  return flat.flatMap((member, at) => (at % 2 === 0 ? [[member, Number(flat[at + 1])]] : []));
}

/** Null when the key has gone since it was listed. */
export async function readKey(db: Database, name: string): Promise<StoredKey | null> {
  const [type, life] = await Promise.all([
    db.redis.type(db.key(name)),
    db.redis.pttl(db.key(name)),
  ]);
  const value = type === "none" ? null : await readValue(db, name, type);
  if (value === null || (Array.isArray(value) && value.length === 0)) return null;
  const expires = life < 0 ? null : db.clock() + life;
  return storedKeySchema.parse({ name, expires, type, value });
}

/** Splits items into groups that each fit a request. */
export function inBatches<T>(items: T[], most = ITEMS_PER_COMMAND): [T, ...T[]][] {
  const batches: [T, ...T[]][] = [];
  let bytes = 0;
  for (const item of items) {
    const size = Buffer.byteLength(JSON.stringify(item));
    const open = batches.at(-1);
    const fits = open && open.length < most && bytes + size <= REQUEST_BYTES;
    if (fits) open.push(item);
    else batches.push([item]);
    bytes = fits ? bytes + size : size;
  }
  return batches;
}

function partsOf({ redis }: Database, key: string, stored: StoredKey): (() => Promise<unknown>)[] {
  switch (stored.type) {
    case "string":
      return [() => redis.set(key, stored.value)];
    case "list":
      return inBatches(stored.value).map((items) => () => redis.rpush(key, ...items));
    case "set":
      return inBatches(stored.value).map((items) => () => redis.sadd(key, ...items));
    case "hash":
      return inBatches(stored.value).map(
        (items) => () => redis.hset(key, Object.fromEntries(items)),
      );
    case "zset":
      return inBatches(stored.value.map(([member, score]) => ({ member, score }))).map(
        (items) => () => redis.zadd(key, ...items),
      );
  }
}

/** Writes a value under a new full key, which goes by itself after `lifeMs`. */
export async function writeKey(
  db: Database,
  key: string,
  stored: StoredKey,
  lifeMs: number,
): Promise<void> {
  for (const writePart of partsOf(db, key, stored)) {
    await Promise.all([writePart(), db.redis.pexpire(key, lifeMs)]);
  }
}
