/** What this instance knows to be full, so that the rest of a flood costs no command and no log line. */
import { LRUCache } from "lru-cache";
import { MINUTE } from "../core/clock.ts";
import type { Database } from "../storage/database.ts";
import { bucketKey, type Reading } from "./bucket.ts";
import type { Counter } from "./counters.ts";

/** Another instance may clear or refund a counter, so Redis is asked again after this long. */
const TRUSTED_FOR = MINUTE;

const known = new LRUCache<string, { reading: Reading; until: number }>({ max: 5000 });

export function rememberFull(db: Database, readings: Reading[]): void {
  for (const reading of readings) {
    const until = Math.min(reading.reset, Date.now() + TRUSTED_FOR);
    known.set(bucketKey(db, reading.counter), { reading, until });
  }
}

export function recallFull(db: Database, counters: Counter[]): Reading[] {
  return counters.flatMap((counter) => {
    const entry = known.get(bucketKey(db, counter));
    return entry && entry.until > Date.now() ? [entry.reading] : [];
  });
}

export function forgetFull(db: Database, counters: Counter[]): void {
  for (const counter of counters) known.delete(bucketKey(db, counter));
}
