import { setTimeout as pause } from "node:timers/promises";
import { SECOND } from "../core/clock.ts";
import type { Database } from "../storage/database.ts";
import { look, refund, take, type Reading } from "./bucket.ts";
import type { Counter } from "./counters.ts";

const ATTEMPTS = 3;
const SETTLE_MS = 25;

/**
 * Takes one token from every counter, or from none, and gives the counters that are full.
 * One round trip when there is room.
 */
export async function charge(db: Database, counters: Counter[], attempt = 1): Promise<Reading[]> {
  const closed = counters.filter(({ rate: [count] }) => count === 0);
  if (closed.length > 0) {
    const endOf = ({ rate: [, seconds] }: Counter): number => Date.now() + seconds * SECOND;
    return closed.map((counter) => ({ counter, hasRoom: false, reset: endOf(counter) }));
  }

  const readings = await Promise.all(counters.map((counter) => take(db, counter)));
  const refusing = readings.filter(({ hasRoom }) => !hasRoom);
  if (refusing.length === 0) return [];
  await Promise.all(readings.filter(({ hasRoom }) => hasRoom).map((taken) => refund(db, taken)));

  // Other instances hold tokens for a moment before they refund them. Believing such a counter
  // would refuse a bystander, or both of two rivals for the last token, so look again.
  await pause(SETTLE_MS * attempt * (1 + Math.random()));
  const settled = await Promise.all(refusing.map(({ counter }) => look(db, counter)));
  const full = settled.filter(({ hasRoom }) => !hasRoom);
  if (full.length > 0) return full;
  if (attempt < ATTEMPTS) return charge(db, counters, attempt + 1);
  return refusing.map((reading) => ({ ...reading, reset: Date.now() + SECOND }));
}
