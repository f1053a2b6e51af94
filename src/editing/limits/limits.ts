/** Turns the wiki's settings and editors into what the throttle takes. */
import { inRange } from "../../core/address.ts";
import type { Editor } from "../../core/editor.ts";
import { CAN_BYPASS, type Rate, type ThrottleSettings } from "../../settings/sections/throttle.ts";
import { limitsFor, type ThrottledAction } from "../../defences/throttle/actions.ts";
import {
  countersOf,
  isLimitKey,
  type Caller,
  type Counter,
} from "../../defences/throttle/counters.ts";

export function isExcluded({ excludedAddresses }: ThrottleSettings, address: string): boolean {
  return excludedAddresses.some((range) => inRange(address, range));
}

/** The action's limits, without the keys that only MediaWiki knows. None if the editor is exempt. */
export function limitsOn(
  settings: ThrottleSettings,
  action: ThrottledAction,
  editor?: Editor,
): Record<string, Rate> {
  const limits = limitsFor(settings, action);
  const isExempt =
    editor && (editor.rights.includes("noratelimit") || isExcluded(settings, editor.address));
  if (editor?.kind === "owner" || (isExempt && limits[CAN_BYPASS] !== false)) return {};
  return Object.fromEntries(
    Object.entries(limits).flatMap(([key, rate]) =>
      isLimitKey(key) && Array.isArray(rate) ? [[key, rate]] : [],
    ),
  );
}

export function callerOf({ kind, name, address, groups }: Editor): Caller {
  return kind === "anonymous" ? { address, pseudonym: name } : { address, user: name, groups };
}

export function countersFor(
  settings: ThrottleSettings,
  editor: Editor,
  action: ThrottledAction,
): Counter[] {
  return countersOf(action, limitsOn(settings, action, editor), callerOf(editor));
}
