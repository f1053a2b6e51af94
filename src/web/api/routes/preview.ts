import { Hono } from "hono";
import { z } from "zod";
import { isRefusal, type Refusal } from "../../../core/refusal.ts";
import { parseTitle } from "../../../core/title.ts";
import type { Visit } from "../../../accounts/visit.ts";
import { throttle } from "../../../editing/limits/throttle.ts";
import { renderPreview, type Article } from "../../../wiki/article.ts";
import { operation, type ApiEnv } from "../context.ts";
import { checkPageText } from "../../../editing/write.ts";

const draftSchema = z.object({ title: z.string().default("Preview"), text: z.string() });

async function preview(
  visit: Visit,
  draft: z.infer<typeof draftSchema>,
): Promise<Omit<Article, "tags"> | Refusal> {
  const title = parseTitle(draft.title);
  if (isRefusal(title)) return title;
  const invalid = checkPageText(draft.text);
  if (invalid) return invalid;
  const refusal = await throttle(visit, "preview");
  if (refusal) return refusal;
  const { html, headings, direction } = await renderPreview(visit.backend, visit.settings, {
    ...draft,
    title,
  });
  return { html, headings, direction };
}

export const previewRoutes = new Hono<ApiEnv>().post(
  "/api/preview",
  operation(draftSchema, preview),
);
