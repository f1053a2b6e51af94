/** A counter of one address, subnet or account. */
import { Ratelimit } from "@upstash/ratelimit";
import type { Counter } from "./counters.ts";
import {
  identifierOf,
  ThrottleTimeout,
  TIMEOUT_MS,
  type CounterState,
  type CounterStore,
} from "./store.ts";

/**
 * A token bucket that refills whole is MediaWiki's window: it opens at the first action and has an
 * exact end. The sliding window would admit extra actions at each bucket edge, misplace a refund
 * made across one, and name a reset time at which it may still refuse.
 */
function limiterFor(
  { redis, prefix }: CounterStore,
  { rate: [count, seconds] }: Counter,
): Ratelimit {
  return new Ratelimit({
    redis,
    prefix,
    limiter: Ratelimit.tokenBucket(count, `${seconds} s`, count),
    timeout: TIMEOUT_MS,
    // It would remember a counter that was full only of tokens about to be refunded.
    ephemeralCache: false,
    enableTelemetry: false,
  });
}

/** Four commands, or two when the counter is full. */
export async function take(store: CounterStore, counter: Counter): Promise<CounterState> {
  const { success, reset, reason } = await limiterFor(store, counter).limit(identifierOf(counter));
  // The library reports its time-out as a success.
  if (reason === "timeout") throw new ThrottleTimeout();
  return { counter, shortage: success ? null : "all", reset };
}

export async function refund(store: CounterStore, counter: Counter): Promise<void> {
  await limiterFor(store, counter).limit(identifierOf(counter), { rate: -1 });
}

/** Takes nothing. Two commands. */
export async function look(store: CounterStore, counter: Counter): Promise<CounterState> {
  const { remaining, reset } = await limiterFor(store, counter).getRemaining(identifierOf(counter));
  return { counter, shortage: remaining > 0 || reset <= Date.now() ? null : "all", reset };
}
