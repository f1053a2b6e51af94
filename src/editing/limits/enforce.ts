/** What the wiki does with the throttle's answers: its modes, its log and its refusals. */
import { logFault } from "../../core/log-line.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { appendLog } from "../../storage/logs.ts";
import {
  ThrottleTimeout,
  type Allowed,
  type FullLimit,
  type Refused,
} from "../../defences/throttle/index.ts";
import type { CounterStore } from "../../defences/throttle/store.ts";

const UNCOUNTED: Allowed = { allowed: true, giveBack: () => Promise.resolve() };

export function storeOf({ backend: { db } }: Visit): CounterStore {
  return { redis: db.redis, prefix: db.key("limit") };
}

export function logFull({ backend, settings, editor }: Visit, full: FullLimit[]): Promise<void> {
  const events = full.map(({ action, key, rate, share }) => ({
    action: settings.throttle.mode === "enforce" ? "throttled" : "would-throttle",
    editor: editor.name,
    address: editor.address,
    details: { action, key, limit: rate.join("/"), ...(share && { share }) },
  }));
  return appendLog(backend.db, "throttle", ...events);
}

export function refuseLimited({ message, retryAfter }: Refused): Refusal {
  return refuse("rate-limited", message, { retryAfter });
}

/** Counts an action unless the throttle is off, and refuses it only if the throttle is enforced. */
export async function enforce(
  { settings }: Visit,
  count: () => Promise<Allowed | Refused>,
): Promise<Allowed | Refusal> {
  const { mode } = settings.throttle;
  if (mode === "off") return UNCOUNTED;
  try {
    const result = await count();
    if (result.allowed) return result;
    return mode === "enforce" ? refuseLimited(result) : UNCOUNTED;
  } catch (error) {
    if (!(error instanceof ThrottleTimeout)) throw error;
    logFault("throttle", error);
    const message =
      "The wiki cannot check its limits just now, so nothing was done. Try again soon.";
    return refuse("unavailable", message, { retryAfter: 30 });
  }
}
