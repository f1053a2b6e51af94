import { z } from "zod";
import { refuse, refuseInvalid, type Refusal } from "../core/refusal.ts";

/** Operations parse their own input, after their rights, so a form and the API get the same answers. */
export function parseInput<T>(schema: z.ZodType<T>, input: unknown): T | Refusal {
  const parsed = schema.safeParse(input);
  return parsed.success ? parsed.data : refuseInvalid(parsed.error);
}

export function refuseField(field: string, message: string): Refusal {
  return refuse("invalid-request", message, { fields: { [field]: message } });
}
