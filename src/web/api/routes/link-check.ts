import { Hono } from "hono";
import { z } from "zod";
import { LIMITS } from "../../../core/limits.ts";
import { warnOfLinks } from "../../../editing/operations/link-warning.ts";
import { operation, type ApiEnv } from "../context.ts";

const draftSchema = z.object({
  text: z.string(),
  title: z.string().optional(),
  summary: z
    .string()
    .max(2 * LIMITS.summaryCharacters)
    .optional(),
});

export const linkCheckRoutes = new Hono<ApiEnv>().post(
  "/api/links/check",
  operation(draftSchema, warnOfLinks),
);
