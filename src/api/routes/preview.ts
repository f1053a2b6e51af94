import { Hono } from "hono";
import { z } from "zod";
import { byteLength, LIMITS } from "../../core/limits.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { parseTitle } from "../../core/title.ts";
import type { Visit } from "../../core/visit.ts";
import { throttle } from "../../throttle/throttle.ts";
import { renderArticle, type Article } from "../../wiki/article.ts";
import { operation, type ApiEnv } from "../context.ts";

const draftSchema = z.object({ title: z.string().default("Preview"), text: z.string() });

async function preview(
  visit: Visit,
  draft: z.infer<typeof draftSchema>,
): Promise<Omit<Article, "tags"> | Refusal> {
  const title = parseTitle(draft.title);
  if (isRefusal(title)) return title;
  if (byteLength(draft.text) > LIMITS.pageBytes) {
    return refuse("too-large", `A page can be ${LIMITS.pageBytes / 1024} KiB at most.`);
  }
  const refusal = await throttle(visit, "preview");
  if (refusal) return refusal;
  const { html, headings, direction } = await renderArticle(visit.backend, visit.settings, {
    ...draft,
    title,
  });
  return { html, headings, direction };
}

export const previewRoutes = new Hono<ApiEnv>().post(
  "/api/preview",
  operation(draftSchema, preview),
);
