import { subnetOf } from "../../core/address.ts";
import { charge, refund, type Charge } from "./charge.ts";
import type { Counter } from "./counters.ts";
import { forgetFull, recallFull, rememberFull } from "./full-counters.ts";
import { inTurn } from "./in-turn.ts";
import { refusalFor, type Refused } from "./refused.ts";
import type { CounterState, CounterStore } from "./store.ts";

export interface Allowed {
  allowed: true;
  /** Takes the action off the counters again, for when it came to nothing. A second call does nothing. */
  giveBack(): Promise<void>;
}

/** A limit that was found full. */
export interface FullLimit {
  action: string;
  /** Such as `ip`. */
  key: string;
  rate: readonly [count: number, seconds: number];
  /** Set when the limit has room, but this visitor or network has had its share of it. */
  share?: "visitor" | "network";
}

export type OnFull = (limits: FullLimit[]) => void | Promise<void>;

function describe({ counter: { action, key, rate }, shortage }: CounterState): FullLimit {
  return { action, key, rate, ...(shortage && shortage !== "all" && { share: shortage }) };
}

/** Charges all of the counters or none. A counter that is known to be full costs no command. */
export async function admit(
  store: CounterStore,
  address: string,
  counters: Counter[],
  onFull?: OnFull,
): Promise<Allowed | Refused> {
  const chargeOrRecall = async (): Promise<Charge> => {
    const remembered = recallFull(store, counters);
    if (remembered.length > 0) return { taken: [], full: remembered };
    const charged = await charge(store, counters);
    rememberFull(store, charged.full);
    if (charged.full.length > 0) await onFull?.(charged.full.map(describe));
    return charged;
  };
  // Neighbours take turns, so that most of a parallel flood meets a remembered refusal.
  const { taken, full } =
    counters.length === 0
      ? { taken: [], full: [] }
      : await inTurn(`${store.prefix}:${subnetOf(address)}`, chargeOrRecall);
  const giveBack = async (): Promise<void> => {
    await refund(store, taken.splice(0));
    forgetFull(store, counters);
  };
  return refusalFor(full) ?? { allowed: true, giveBack };
}
