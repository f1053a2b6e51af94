import type { Settings } from "./schema.ts";

/** The Redis key with the last good settings as JSON, defaults filled in. The edge reads it. */
export const PUBLISHED_SETTINGS = "cache:settings";

export function isUnderAttack(settings: Pick<Settings, "underAttackUntil">, now: number): boolean {
  return settings.underAttackUntil !== undefined && now < Date.parse(settings.underAttackUntil);
}
