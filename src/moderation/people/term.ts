import { z } from "zod";
import { HOUR } from "../../core/clock.ts";

const MAX_HOURS = 100 * 365 * 24;
const HOURS_FORM = "Use a number of hours above 0, or nothing for no end.";

/** What a block and a protection both take. A form sends its hours as text. */
export const termFields = {
  reason: z.string().trim().max(300, "Use 300 characters at most.").default(""),
  hours: z.preprocess(
    (hours) => (typeof hours === "string" ? (hours.trim() ? Number(hours) : null) : hours),
    z.number(HOURS_FORM).positive(HOURS_FORM).max(MAX_HOURS, HOURS_FORM).nullish(),
  ),
};

export function expiryAfter(hours: number | null | undefined, now: number): number | null {
  return hours ? Math.round(now + hours * HOUR) : null;
}
