import { Hono } from "hono";
import { z } from "zod";
import { parseInput } from "../../../core/input.ts";
import { isRefusal } from "../../../core/refusal.ts";
import { MAX_RESULTS, searchPages } from "../../../wiki/search/search.ts";
import { backlinks, completeTitles } from "../../../wiki/search/titles.ts";
import { reply, titleIn, type ApiEnv } from "../context.ts";

const querySchema = z.object({
  q: z.string().default(""),
  limit: z.coerce.number().int().min(1).max(MAX_RESULTS).optional(),
  offset: z.coerce.number().int().min(0).optional(),
});

export const searchRoutes = new Hono<ApiEnv>()
  .get("/api/search", async (c) => {
    const { backend, settings } = c.var.visit;
    const query = parseInput(querySchema, c.req.query());
    return reply(isRefusal(query) ? query : await searchPages(backend, settings, query.q, query));
  })
  .get("/api/titles", async (c) => {
    const { backend, settings } = c.var.visit;
    const query = parseInput(querySchema, c.req.query());
    if (isRefusal(query)) return reply(query);
    return reply({ titles: await completeTitles(backend, settings, query.q, query.limit) });
  })
  .get("/api/backlinks/*", async (c) => {
    const { backend, settings } = c.var.visit;
    const title = titleIn(c);
    return reply(
      isRefusal(title) ? title : { backlinks: await backlinks(backend, settings, title) },
    );
  });
