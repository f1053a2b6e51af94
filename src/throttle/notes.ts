import { CAN_BYPASS, type ThrottleSettings } from "../settings/sections/throttle.ts";
import { ACTIONS, PREVIEW_ALIAS } from "./actions.ts";
import { GROUP_KEYS } from "./counters.ts";

const PLAIN_KEYS = [
  "anon",
  "ip",
  "subnet",
  "newbie",
  "user",
  "user-global",
  "ip-all",
  "subnet-all",
];
const KNOWN_KEYS = new Set([...PLAIN_KEYS, CAN_BYPASS, ...Object.values(GROUP_KEYS).flat()]);

/** The parts of a pasted `$wgRateLimits` table that are accepted but do nothing here. */
export function throttleNotes({ limits }: ThrottleSettings): string[] {
  return Object.entries(limits).flatMap(([action, byKey]) => {
    if (!Object.hasOwn(ACTIONS, action) && action !== PREVIEW_ALIAS) {
      return [`throttle.limits.${action} has no effect: Hedgerow has no such action.`];
    }
    return Object.keys(byKey)
      .filter((key) => !KNOWN_KEYS.has(key))
      .map((key) => `throttle.limits.${action}.${key} has no effect: no limit goes by that key.`);
  });
}
