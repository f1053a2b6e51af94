import { Ratelimit } from "@upstash/ratelimit";
import { SECOND } from "../core/clock.ts";
import type { Database } from "../storage/database.ts";
import type { Counter } from "./counters.ts";

const TIMEOUT_MS = 2500;

export class LimiterTimeout extends Error {}

export interface Reading {
  counter: Counter;
  hasRoom: boolean;
  /** When the window ends. By `Date.now()`, which is the only clock that the limiter knows. */
  reset: number;
}

/** The rate is part of the name, so a changed limit counts afresh instead of inheriting old tokens. */
function identifierOf({ action, key, rate, subject }: Counter): string {
  return `${action}:${key}:${rate.join("/")}:${subject}`;
}

/** The counter's Redis key. */
export function bucketKey(db: Database, counter: Counter): string {
  return `${db.key("limit")}:${identifierOf(counter)}`;
}

/**
 * A token bucket that refills whole is MediaWiki's window: it opens at the first action and has an
 * exact end. The sliding window would admit extra actions at each bucket edge, misplace a refund
 * made across one, and name a reset time at which it may still refuse.
 */
function limiterFor(db: Database, { rate: [count, seconds] }: Counter): Ratelimit {
  return new Ratelimit({
    redis: db.redis,
    prefix: db.key("limit"),
    limiter: Ratelimit.tokenBucket(count, `${seconds} s`, count),
    timeout: TIMEOUT_MS,
    // It would remember a counter that was full only of tokens about to be refunded.
    ephemeralCache: false,
    enableTelemetry: false,
  });
}

/** Four commands, or two when the counter is full. */
export async function take(db: Database, counter: Counter): Promise<Reading> {
  const { success, reset, reason } = await limiterFor(db, counter).limit(identifierOf(counter));
  // The library reports its time-out as a success.
  if (reason === "timeout") throw new LimiterTimeout("The rate limiter did not answer in time.");
  return { counter, hasRoom: success, reset };
}

export async function refund(db: Database, { counter, reset }: Reading): Promise<void> {
  // At the window's end the refund would be a spare token in the next one.
  if (Date.now() > reset - SECOND / 10) return;
  await limiterFor(db, counter).limit(identifierOf(counter), { rate: -1 });
}

/** Takes nothing. Two commands. */
export async function look(db: Database, counter: Counter): Promise<Reading> {
  const { remaining, reset } = await limiterFor(db, counter).getRemaining(identifierOf(counter));
  return { counter, hasRoom: remaining > 0 || reset <= Date.now(), reset };
}
