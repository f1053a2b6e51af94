import type { z } from "zod";
import { refuse, refuseInvalid, type Refusal } from "./refusal.ts";

export function parseInput<T>(schema: z.ZodType<T>, input: unknown): T | Refusal {
  const parsed = schema.safeParse(input);
  return parsed.success ? parsed.data : refuseInvalid(parsed.error);
}

export function refuseField(field: string, message: string): Refusal {
  return refuse("invalid-request", message, { fields: { [field]: message } });
}
