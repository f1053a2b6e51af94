import { keyedHash } from "../../core/digest.ts";
import type { Database } from "../../storage/database.ts";
import { inBatches, listKeyNames, readKey, type StoredKey } from "../../storage/stored-keys.ts";
import { isBackedUp, type Backup } from "./backup-file.ts";

// A waiting edit can be half a megabyte, and a reply must stay under Upstash's ten.
const KEYS_PER_REQUEST = 10;

export function secretCheckOf(secret: string): Promise<string> {
  return keyedHash(secret, "backup");
}

/** Each key is read whole, but a busy wiki can change between one key and the next. */
export async function takeBackup(db: Database, secret: string | undefined): Promise<Backup> {
  const time = db.clock();
  const keys: StoredKey[] = [];
  const names = (await listKeyNames(db)).filter(isBackedUp);
  for (const batch of inBatches(names, KEYS_PER_REQUEST)) {
    const read = await Promise.all(batch.map((name) => readKey(db, name)));
    keys.push(...read.filter((key) => key !== null));
  }
  return { time, secretCheck: secret ? await secretCheckOf(secret) : null, secret: null, keys };
}
