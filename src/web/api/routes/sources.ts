import { Hono } from "hono";
import { z } from "zod";
import {
  addSource,
  listSources,
  refreshNow,
  removeSource,
  sourceText,
} from "../../../moderation/lists/source-actions.ts";
import { operation, reply, type ApiEnv } from "../context.ts";

const sourceSchema = z.object({ source: z.string() });

export const sourceRoutes = new Hono<ApiEnv>()
  .get("/api/admin/sources", async (c) => reply(await listSources(c.var.visit)))
  .post("/api/admin/sources", operation(sourceSchema, addSource))
  .delete("/api/admin/sources", operation(sourceSchema, removeSource))
  .post("/api/admin/sources/refresh", async (c) => reply(await refreshNow(c.var.visit)))
  .get("/api/admin/sources/text", async (c) =>
    reply(await sourceText(c.var.visit, c.req.query("source") ?? "")),
  );
