import { setTimeout as pause } from "node:timers/promises";
import { SECOND } from "../../core/clock.ts";
import * as ownBucket from "./bucket.ts";
import type { Counter } from "./counters.ts";
import * as sharedBucket from "./shared-bucket.ts";
import type { CounterState, CounterStore } from "./store.ts";

const ATTEMPTS = 3;
const SETTLE_MS = 25;

/** One of the two lists is always empty. */
export interface Charge {
  taken: CounterState[];
  full: CounterState[];
}

const bucketOf = ({ share }: Counter): typeof ownBucket => (share ? sharedBucket : ownBucket);
const isFull = ({ shortage }: CounterState): boolean => shortage !== null;

export async function refund(store: CounterStore, taken: CounterState[]): Promise<void> {
  // At the window's end the refund would be a spare token in the next one.
  const owed = taken.filter(
    ({ reset, repeated }) => !repeated && Date.now() <= reset - SECOND / 10,
  );
  await Promise.all(owed.map(({ counter }) => bucketOf(counter).refund(store, counter)));
}

/** Takes one token from every counter, or from none. One round trip when there is room. */
export async function charge(
  store: CounterStore,
  counters: Counter[],
  attempt = 1,
): Promise<Charge> {
  const closed = counters.filter(({ rate: [count] }) => count === 0);
  if (closed.length > 0) {
    const endOf = ({ rate: [, seconds] }: Counter): number => Date.now() + seconds * SECOND;
    return {
      taken: [],
      full: closed.map((counter) => ({ counter, shortage: "all", reset: endOf(counter) })),
    };
  }

  const states = await Promise.all(counters.map((each) => bucketOf(each).take(store, each)));
  const refusing = states.filter(isFull);
  const taken = states.filter((state) => !isFull(state));
  if (refusing.length === 0) return { taken, full: [] };
  await refund(store, taken);

  // Other instances hold tokens for a moment before they refund them. Believing such a counter
  // would refuse a bystander, or both of two rivals for the last token, so look again.
  await pause(SETTLE_MS * attempt * (1 + Math.random()));
  const settled = await Promise.all(
    refusing.map(({ counter }) => bucketOf(counter).look(store, counter)),
  );
  const full = settled.filter(isFull);
  if (full.length > 0) return { taken: [], full };
  if (attempt < ATTEMPTS) return charge(store, counters, attempt + 1);
  return { taken: [], full: refusing.map((state) => ({ ...state, reset: Date.now() + SECOND })) };
}
