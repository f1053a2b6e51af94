import { CAN_BYPASS, type ThrottleSettings } from "../../settings/sections/throttle.ts";
import { ACTIONS, PREVIEW_ALIAS } from "../../defences/throttle/actions.ts";
import { isLimitKey } from "../../defences/throttle/counters.ts";

/** The parts of a pasted `$wgRateLimits` table that are accepted but do nothing here. */
export function throttleNotes({ limits }: ThrottleSettings): string[] {
  return Object.entries(limits).flatMap(([action, byKey]) => {
    if (!Object.hasOwn(ACTIONS, action) && action !== PREVIEW_ALIAS) {
      return [`throttle.limits.${action} has no effect: Hedgerow has no such action.`];
    }
    return Object.keys(byKey)
      .filter((key) => key !== CAN_BYPASS && !isLimitKey(key))
      .map((key) => `throttle.limits.${action}.${key} has no effect: no limit goes by that key.`);
  });
}
