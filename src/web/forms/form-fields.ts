import type { ZodType } from "zod";
import { parseInput } from "../../core/input.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";

export async function readForm<T>(request: Request, schema: ZodType<T>): Promise<T | Refusal> {
  const form = await request.formData().catch(() => null);
  if (!form) return refuse("invalid-request", "The form did not arrive whole. Send it again.");
  return parseInput(schema, Object.fromEntries(form));
}
