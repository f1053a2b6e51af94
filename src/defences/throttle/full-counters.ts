/** What this instance knows to be full, so that the rest of a flood costs no command and no log line. */
import type { Redis } from "@upstash/redis";
import { LRUCache } from "lru-cache";
import { MINUTE } from "../../core/clock.ts";
import { SHORTAGES, type Shortage } from "../../core/fair-share.ts";
import type { Counter } from "./counters.ts";
import { redisKeyOf, type CounterState, type CounterStore } from "./store.ts";

/** Another instance may clear or refund a counter, so Redis is asked again after this long. */
const TRUSTED_FOR = MINUTE;

type Memory = LRUCache<string, { state: CounterState; until: number }>;
const memories = new WeakMap<Redis, Memory>();

function memoryOf({ redis }: CounterStore): Memory {
  const memory: Memory = memories.get(redis) ?? new LRUCache({ max: 5000 });
  memories.set(redis, memory);
  return memory;
}

/** A share that is used up is remembered only for the visitor or network whose share it is. */
function nameOf(store: CounterStore, counter: Counter, shortage: Shortage | null): string {
  const whose = shortage === "visitor" || shortage === "network" ? counter.share?.[shortage] : "";
  return `${redisKeyOf(store, counter)} ${whose}`;
}

function namesOf(store: CounterStore, counters: Counter[]): string[] {
  return counters.flatMap((counter) =>
    (counter.share ? SHORTAGES : [null]).map((shortage) => nameOf(store, counter, shortage)),
  );
}

export function rememberFull(store: CounterStore, full: CounterState[]): void {
  for (const state of full) {
    const until = Math.min(state.reset, Date.now() + TRUSTED_FOR);
    memoryOf(store).set(nameOf(store, state.counter, state.shortage), { state, until });
  }
}

export function recallFull(store: CounterStore, counters: Counter[]): CounterState[] {
  return namesOf(store, counters).flatMap((name) => {
    const entry = memoryOf(store).get(name);
    return entry && entry.until > Date.now() ? [entry.state] : [];
  });
}

export function forgetFull(store: CounterStore, counters: Counter[]): void {
  for (const name of namesOf(store, counters)) memoryOf(store).delete(name);
}
