import { subnetOf } from "../core/address.ts";
import { logFault } from "../core/log-line.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import { appendLog } from "../storage/logs.ts";
import type { ThrottledAction } from "./actions.ts";
import { LimiterTimeout, type Reading } from "./bucket.ts";
import { charge } from "./charge.ts";
import { countersFor, type Counter } from "./counters.ts";
import { recallFull, rememberFull } from "./full-counters.ts";
import { inTurn } from "./in-turn.ts";
import { waitRefusal } from "./wait-refusal.ts";

export type { ThrottledAction };

function logFull({ backend, settings, editor }: Visit, full: Reading[]): Promise<void> {
  const events = full.map(({ counter: { action, key, rate } }) => ({
    action: settings.throttle.mode === "enforce" ? "throttled" : "would-throttle",
    editor: editor.name,
    address: editor.address,
    details: { action, key, limit: rate.join("/") },
  }));
  return appendLog(backend.db, "throttle", ...events);
}

async function findFull(visit: Visit, counters: Counter[]): Promise<Reading[]> {
  const { db } = visit.backend;
  const remembered = recallFull(db, counters);
  if (remembered.length > 0) return remembered;
  const full = await charge(db, counters);
  rememberFull(db, full);
  await logFull(visit, full);
  return full;
}

/** Charges all of the counters or none, and applies the mode. */
export async function enforce(visit: Visit, counters: Counter[]): Promise<Refusal | null> {
  const { mode } = visit.settings.throttle;
  if (mode === "off" || counters.length === 0) return null;
  try {
    // Neighbours take turns, so that most of a parallel flood meets a remembered refusal.
    const line = visit.backend.db.key(subnetOf(visit.editor.address));
    const full = await inTurn(line, () => findFull(visit, counters));
    return mode === "enforce" ? waitRefusal(full) : null;
  } catch (error) {
    if (!(error instanceof LimiterTimeout)) throw error;
    logFault("throttle", error);
    const message =
      "The wiki cannot check its limits just now, so nothing was done. Try again soon.";
    return refuse("unavailable", message, { retryAfter: 30 });
  }
}

/** Counts one action by this editor, or says how long they must wait. */
export function throttle(visit: Visit, action: ThrottledAction): Promise<Refusal | null> {
  return enforce(visit, countersFor(visit.settings.throttle, visit.editor, action));
}

/** The refusal that `throttle` would give from memory. Ask first, and a flood costs no other check. */
export function knownThrottled(visit: Visit, action: ThrottledAction): Refusal | null {
  const { backend, settings, editor } = visit;
  if (settings.throttle.mode !== "enforce") return null;
  return waitRefusal(recallFull(backend.db, countersFor(settings.throttle, editor, action)));
}
