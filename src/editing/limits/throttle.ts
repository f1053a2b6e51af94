import { isRefusal, type Refusal } from "../../core/refusal.ts";
import type { Editor } from "../../core/editor.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { ThrottledAction } from "../../defences/throttle/actions.ts";
import { createThrottle } from "../../defences/throttle/index.ts";
import type {
  Allowed,
  LimitOptions,
  SharedUsage,
  Throttle,
} from "../../defences/throttle/index.ts";
import { enforce, logFull, refuseLimited, storeOf } from "./enforce.ts";
import { callerOf, limitsOn } from "./limits.ts";

export type { ThrottledAction };

function throttleFor(visit: Visit, action: ThrottledAction, editor?: Editor): Throttle<string> {
  return createThrottle({
    ...storeOf(visit),
    limits: { [action]: limitsOn(visit.settings.throttle, action, editor) },
    onFull: (full) => logFull(visit, full),
  });
}

/** Counts one action by this editor in a way that can be given back, or says how long they must wait. */
export function spendLimits(
  visit: Visit,
  action: ThrottledAction,
  options?: LimitOptions,
): Promise<Allowed | Refusal> {
  const { editor } = visit;
  return enforce(visit, () =>
    throttleFor(visit, action, editor).limit(action, callerOf(editor), options),
  );
}

/** Counts one action by this editor, or says how long they must wait. */
export async function throttle(visit: Visit, action: ThrottledAction): Promise<Refusal | null> {
  const result = await spendLimits(visit, action);
  return isRefusal(result) ? result : null;
}

/** The refusal that `throttle` would give from memory. Ask first, and a flood costs no other check. */
export function knownThrottled(visit: Visit, action: ThrottledAction): Refusal | null {
  const { settings, editor } = visit;
  if (settings.throttle.mode !== "enforce") return null;
  const refused = throttleFor(visit, action, editor).knownRefusal(action, callerOf(editor));
  return refused && refuseLimited(refused);
}

/** Who has spent the limit that anonymous visitors share. Null if the action has none. */
export function sharedUsage(visit: Visit, action: ThrottledAction): Promise<SharedUsage | null> {
  return throttleFor(visit, action).usage(action);
}
