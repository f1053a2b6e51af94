import { HOUR } from "../../core/clock.ts";
import { draftKey, HELD, OUTBOX, settlementKey } from "../../editing/queue/waiting-edits.ts";
import type { Database } from "../../storage/database.ts";
import { inBatches, listKeyNames, writeKey, type StoredKey } from "../../storage/stored-keys.ts";
import { isBackedUp, type Backup } from "./backup-file.ts";

const KEYS_PER_TRANSACTION = 2000;

/** The id of the edit whose text or outcome a key holds. */
function editIn(db: Database, name: string): string | null {
  const key = db.key(name);
  const prefix = [draftKey(db, ""), settlementKey(db, "")].find((start) => key.startsWith(start));
  return prefix ? key.slice(prefix.length) : null;
}

/** The edits that wait or are settled now. Their authors were told so, and no restore takes that back. */
async function knownEdits(db: Database): Promise<Set<string | null>> {
  const [held, queued, names] = await Promise.all([
    db.redis.hkeys(db.key(HELD)),
    db.redis.lrange(db.key(OUTBOX), 0, -1),
    listKeyNames(db),
  ]);
  const settled = names.filter((name) => db.key(name).startsWith(settlementKey(db, "")));
  return new Set([...held, ...queued, ...settled.map((name) => editIn(db, name))]);
}

/** The backup's waiting edits join those that wait now. Being older, they go first. */
async function addWaitingEdits(
  db: Database,
  stored: StoredKey,
  known: Set<string | null>,
): Promise<void> {
  const key = db.key(stored.name);
  if (stored.type === "hash") {
    for (const batch of inBatches(stored.value.filter(([id]) => !known.has(id))))
      await db.redis.hset(key, Object.fromEntries(batch));
  }
  if (stored.type === "list") {
    const ids = stored.value.filter((id) => !known.has(id));
    if (ids.length > 0) await db.redis.lpush(key, ...ids.toReversed());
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
  const known = await knownEdits(db);
  const replacing = current.filter(
    (key) => !queues.includes(key) && !known.has(editIn(db, key.name)),
  );
  const run = crypto.randomUUID().slice(0, 8);
  const aside = (name: string): string => db.key(`cache:restore:${run}:${name}`);
  for (const batch of inBatches(replacing)) {
    await Promise.all(batch.map((key) => writeKey(db, aside(key.name), key, HOUR)));
  }

  const kept = new Set([HELD, OUTBOX, ...replacing.map(({ name }) => name)]);
  const dropped = (await listKeyNames(db)).filter(
    (name) => isBackedUp(name) && !kept.has(name) && editIn(db, name) === null,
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
  for (const queue of queues) await addWaitingEdits(db, queue, known);
  return current.length;
}
