import { HOUR } from "../../core/clock.ts";
import { draftKey, HELD, OUTBOX } from "../../editing/waiting-edits.ts";
import type { Database } from "../../storage/database.ts";
import { inBatches, listKeyNames, writeKey, type StoredKey } from "../../storage/stored-keys.ts";
import { isBackedUp, type Backup } from "./backup-file.ts";

const KEYS_PER_TRANSACTION = 2000;

/** An edit that waits now was acknowledged to its author, so no restore may drop it. */
function holdsWaitingEdits(db: Database, name: string): boolean {
  return name === HELD || name === OUTBOX || db.key(name).startsWith(draftKey(db, ""));
}

/** The backup's waiting edits join those that wait now. Being older, they go first. */
async function addWaitingEdits(db: Database, stored: StoredKey): Promise<void> {
  const key = db.key(stored.name);
  if (stored.type === "hash") {
    for (const batch of inBatches(stored.value))
      await db.redis.hset(key, Object.fromEntries(batch));
  }
  if (stored.type === "list") {
    const transaction = db.redis.multi();
    for (const id of stored.value) transaction.lrem(key, 0, id);
    await transaction.lpush(key, ...stored.value.toReversed()).exec();
  }
}

/**
 * Puts the backup's keys in place of the wiki's, and gives their number. They are uploaded aside
 * first, so a fault on the way changes nothing. It is safe to repeat.
 */
export async function restoreBackup(db: Database, backup: Backup): Promise<number> {
  const now = db.clock();
  const current = backup.keys.filter(({ expires }) => expires === null || expires > now);
  const queues = current.filter(({ name }) => name === HELD || name === OUTBOX);
  const replacing = current.filter((key) => !queues.includes(key));
  const run = crypto.randomUUID().slice(0, 8);
  const aside = (name: string): string => db.key(`cache:restore:${run}:${name}`);
  for (const batch of inBatches(replacing)) {
    await Promise.all(batch.map((key) => writeKey(db, aside(key.name), key, HOUR)));
  }

  const restored = new Set(replacing.map(({ name }) => name));
  const dropped = (await listKeyNames(db)).filter(
    (name) => isBackedUp(name) && !restored.has(name) && !holdsWaitingEdits(db, name),
  );
  const steps = [
    ...replacing.map(({ name, expires }) => ({ key: db.key(name), from: aside(name), expires })),
    ...dropped.map((name) => ({ key: db.key(name), from: null, expires: null })),
  ];
  for (const batch of inBatches(steps, KEYS_PER_TRANSACTION)) {
    const transaction = db.redis.multi();
    for (const { key, from, expires } of batch) {
      if (from === null) transaction.del(key);
      else if (expires === null) transaction.rename(from, key).persist(key);
      else transaction.rename(from, key).pexpire(key, expires - now);
    }
    await transaction.exec();
  }
  for (const queue of queues) await addWaitingEdits(db, queue);
  return current.length;
}
