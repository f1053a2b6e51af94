import { Hono } from "hono";
import { z } from "zod";
import { requireRight } from "../../../accounts/rights.ts";
import { readActivity } from "../../../moderation/activity.ts";
import { findConcerns } from "../../../moderation/attention.ts";
import { editorScore } from "../../../moderation/editor-score.ts";
import { modelAccuracy, resetLearning } from "../../../moderation/learning.ts";
import { logAsCsv, viewLog } from "../../../moderation/log-view.ts";
import { setUnderAttack, underAttackSchema } from "../../../moderation/under-attack.ts";
import { diagnose } from "../../../upkeep/diagnosis.ts";
import { isRefusal, refuse } from "../../../core/refusal.ts";
import { explainRequest } from "../../../defences/gate/explain.ts";
import { LOG_NAMES } from "../../../storage/logs.ts";
import { operation, reply, type ApiContext, type ApiEnv } from "../context.ts";
import { buildNow } from "../../../moderation/build-now.ts";

const requestSchema = z.object({
  method: z.string().default("GET"),
  path: z.string(),
  headers: z.record(z.string(), z.string()).default({}),
  address: z.string().optional(),
});

async function getOverview(c: ApiContext): Promise<Response> {
  const { visit } = c.var;
  const denied = requireRight(visit.editor, "logs");
  if (denied) return reply(denied);
  const period = c.req.query("period") === "month" ? "month" : "day";
  const [concerns, activity] = await Promise.all([
    findConcerns(visit),
    readActivity(visit.backend.db, period),
  ]);
  return reply({ concerns, ...activity });
}

async function getLog(c: ApiContext): Promise<Response> {
  const log = LOG_NAMES.find((name) => name === c.req.param("log"));
  if (!log) return reply(refuse("not-found", `The logs are ${LOG_NAMES.join(", ")}.`));
  const view = await viewLog(c.var.visit, log, c.req.query());
  if (isRefusal(view) || c.req.query("format") !== "csv") return reply(view);
  const headers = {
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": `attachment; filename="${log}-log.csv"`,
  };
  return new Response(logAsCsv(view.entries), { headers });
}

export const adminRoutes = new Hono<ApiEnv>()
  .get("/api/admin/overview", getOverview)
  .get("/api/admin/services", async ({ var: { visit } }) =>
    reply(requireRight(visit.editor, "settings") ?? { checks: await diagnose(visit.backend) }),
  )
  .get("/api/admin/logs/:log", getLog)
  .get("/api/admin/score", async (c) =>
    reply(await editorScore(c.var.visit, c.req.query("editor") ?? "")),
  )
  .get("/api/admin/learning", async (c) => reply(await modelAccuracy(c.var.visit)))
  .delete("/api/admin/learning", async (c) => reply(await resetLearning(c.var.visit)))
  .post("/api/admin/build", async (c) => reply(await buildNow(c.var.visit)))
  .post("/api/admin/under-attack", operation(underAttackSchema, setUnderAttack))
  .post(
    "/api/admin/explain-request",
    operation(
      requestSchema,
      async ({ editor, settings }, request) =>
        requireRight(editor, "settings") ?? explainRequest(settings, request),
    ),
  );
