import { Hono } from "hono";
import { z } from "zod";
import { isRefusal } from "../../core/refusal.ts";
import { contributions, MAX_CHANGES, pageHistory, recentChanges } from "../../wiki/history.ts";
import { parseInput, reply, titleIn, type ApiEnv } from "../context.ts";

const pagingSchema = z.object({
  from: z.string().optional(),
  limit: z.coerce.number().int().min(1).max(MAX_CHANGES).optional(),
});

export const historyRoutes = new Hono<ApiEnv>()
  .get("/api/history/*", async (c) => {
    const { backend, settings } = c.var.visit;
    const title = titleIn(c, "/api/history/");
    if (isRefusal(title)) return reply(title);
    const paging = parseInput(c.req.query(), pagingSchema);
    return reply(isRefusal(paging) ? paging : await pageHistory(backend, settings, title, paging));
  })
  .get("/api/changes", async (c) => {
    const { backend, settings } = c.var.visit;
    const query = parseInput(c.req.query(), pagingSchema.extend({ editor: z.string().optional() }));
    if (isRefusal(query)) return reply(query);
    if (query.editor) return reply(await contributions(backend, settings, query.editor, query));
    return reply(await recentChanges(backend, settings, query));
  });
