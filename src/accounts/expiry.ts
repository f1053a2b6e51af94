import { readHash, type Database } from "../storage/database.ts";

export interface Expiring {
  /** Milliseconds since the epoch. Null lasts until someone lifts it. */
  expires: number | null;
}

export function inForce({ expires }: Expiring, now: number): boolean {
  return expires === null || expires > now;
}

export function untilText({ expires }: Expiring): string {
  if (expires === null) return "";
  return ` until ${new Date(expires).toISOString().slice(0, 16).replace("T", " ")} UTC`;
}

// Compares first, so that an entry renewed since it was read stays.
const REMOVE_UNCHANGED = `
for index = 1, #ARGV, 2 do
  if redis.call("HGET", KEYS[1], ARGV[index]) == ARGV[index + 1] then
    redis.call("HDEL", KEYS[1], ARGV[index])
  end
end
return 0`;

/** The entries of a hash of blocks or protections that are in force. Removes the others. */
export async function sweep<T extends Expiring>(db: Database, name: string): Promise<T[]> {
  const now = db.clock();
  const entries = [...(await readHash(db, name))].map(([field, stored]) => ({
    pair: [field, stored],
    value: JSON.parse(stored) as T,
  }));
  const expired = entries.filter(({ value }) => !inForce(value, now)).flatMap(({ pair }) => pair);
  if (expired.length > 0) await db.redis.eval(REMOVE_UNCHANGED, [db.key(name)], expired);
  return entries.map(({ value }) => value).filter((value) => inForce(value, now));
}
