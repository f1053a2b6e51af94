import { isDeepStrictEqual } from "node:util";
import { isRefusal, type Refusal } from "../core/refusal.ts";
import { checkSettings, type ParsedSettings } from "./parse.ts";

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** RFC 7396. Built from entries, so that a key named `__proto__` stays a key. */
export function mergePatch(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch;
  const merged = new Map(Object.entries(isObject(target) ? target : {}));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) merged.delete(key);
    else merged.set(key, mergePatch(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}

/** The tables that a patch reaches into, as they are in force. */
function tablesTouched(settings: Record<string, unknown>, patch: Record<string, unknown>): unknown {
  const sections = Object.entries(settings).flatMap(([name, section]) => {
    const changes = patch[name];
    if (!isObject(section) || !isObject(changes)) return [];
    return [
      [
        name,
        Object.fromEntries(Object.entries(section).filter(([field]) => isObject(changes[field]))),
      ],
    ];
  });
  return Object.fromEntries(sections);
}

/**
 * The file gains only the patched values, so the rest go on following the defaults. A table is
 * written out whole when patching one row would otherwise drop its other, default rows.
 */
export function applySettingsPatch(
  current: ParsedSettings,
  patch: Record<string, unknown>,
): ParsedSettings | Refusal {
  const spelledOut = mergePatch(current.stored, tablesTouched(current.settings, patch));
  const full = checkSettings(mergePatch(spelledOut, patch));
  const sparse = checkSettings(mergePatch(current.stored, patch));
  if (isRefusal(full) || isRefusal(sparse)) return full;
  return isDeepStrictEqual(full.settings, sparse.settings) ? sparse : full;
}
