import { z } from "zod";
import { HOUR } from "../core/clock.ts";
import type { Visit } from "../accounts/visit.ts";
import type { Outcome } from "../editing/outcome.ts";
import { patchSettings } from "../editing/operations/patch-settings.ts";

export const underAttackSchema = z.object({
  hours: z
    .number()
    .min(0)
    .max(7 * 24),
});

/** Zero hours ends it. */
export function setUnderAttack(
  visit: Visit,
  { hours }: z.infer<typeof underAttackSchema>,
): Promise<Outcome> {
  const until = hours > 0 ? new Date(visit.backend.db.clock() + hours * HOUR).toISOString() : null;
  return patchSettings(
    visit,
    { underAttackUntil: until },
    until ? "Under attack" : "No longer under attack",
  );
}
