import { Hono } from "hono";
import { z } from "zod";
import { parseInput } from "../../../core/input.ts";
import { isRefusal } from "../../../core/refusal.ts";
import {
  CHANGE_KINDS,
  contributions,
  MAX_CHANGES,
  pageHistory,
  recentChanges,
} from "../../../wiki/history.ts";
import { reply, titleIn, type ApiEnv } from "../context.ts";

const pagingSchema = z.object({
  from: z.string().optional(),
  limit: z.coerce.number().int().min(1).max(MAX_CHANGES).optional(),
});

const changesSchema = pagingSchema.extend({
  editor: z.string().optional(),
  only: z.enum(CHANGE_KINDS).optional(),
});

export const historyRoutes = new Hono<ApiEnv>()
  .get("/api/history/*", async (c) => {
    const { backend, settings, editor } = c.var.visit;
    const title = titleIn(c);
    if (isRefusal(title)) return reply(title);
    const paging = parseInput(pagingSchema, c.req.query());
    if (isRefusal(paging)) return reply(paging);
    const seesHidden = editor.rights.includes("delete");
    return reply(await pageHistory(backend, settings, title, { ...paging, seesHidden }));
  })
  .get("/api/changes", async (c) => {
    const { backend, settings, editor } = c.var.visit;
    const query = parseInput(changesSchema, c.req.query());
    if (isRefusal(query)) return reply(query);
    const paging = { ...query, seesHidden: editor.rights.includes("delete") };
    if (query.editor) return reply(await contributions(backend, settings, query.editor, paging));
    return reply(await recentChanges(backend, settings, paging));
  });
