import { Hono } from "hono";
import { z } from "zod";
import { isRefusal } from "../../../core/refusal.ts";
import { cleanUp, planCleanUp } from "../../../moderation/clean-up.ts";
import { textOf } from "../../../editing/draft.ts";
import {
  approveHeld,
  heldState,
  listHeld,
  listQueued,
  rejectHeld,
  showHeld,
} from "../../../moderation/review/review.ts";
import { hideRevision } from "../../../moderation/hide.ts";
import { listUnseen, markAsFine } from "../../../moderation/review/patrol.ts";
import { markAsSpam } from "../../../moderation/review/spam.ts";
import { operation, reply, type ApiEnv } from "../context.ts";

const reason = z.string().optional();
const approvalSchema = z.object({
  id: z.string(),
  text: z.string().optional(),
  baseRevision: z.string().nullish(),
  override: z.boolean().optional(),
});
const rejectionSchema = z.union(
  [
    z.strictObject({ id: z.string(), reason }),
    z.strictObject({ ids: z.array(z.string()), reason }),
    z.strictObject({ editor: z.string(), reason }),
  ],
  {
    error: "Give the id of one held or queued edit, or an editor, or several ids.",
  },
);
const domains = z.array(z.string()).optional();
const spamSchema = z.union(
  [z.object({ id: z.string(), domains }), z.object({ revision: z.string(), domains })],
  { error: "Give the id of a held or queued edit, or the revision of a published one." },
);
const patrolSchema = z.object({ revisions: z.array(z.string()).max(1000) });
const hidingSchema = z.strictObject({
  revision: z.string(),
  hidden: z.boolean(),
  summaryOnly: z.boolean().optional(),
});
const cleanUpSchema = z.strictObject({
  editor: z.string().min(1),
  from: z.string().optional(),
  reason,
  block: z.boolean().optional(),
  hours: z.number().positive().optional(),
});

export const reviewRoutes = new Hono<ApiEnv>()
  .get("/api/edits/:id", async (c) => reply(await heldState(c.var.visit, c.req.param("id"))))
  .get("/api/admin/held", async (c) => {
    const held = await listHeld(c.var.visit);
    return reply(isRefusal(held) ? held : { held });
  })
  .get("/api/admin/queued", async (c) => {
    const queued = await listQueued(c.var.visit);
    return reply(isRefusal(queued) ? queued : { queued });
  })
  .get("/api/admin/held/:id", async (c) => reply(await showHeld(c.var.visit, c.req.param("id"))))
  .post("/api/admin/approve", operation(approvalSchema, approveHeld))
  .post("/api/admin/reject", operation(rejectionSchema, rejectHeld))
  .post("/api/admin/spam", operation(spamSchema, markAsSpam))
  .get("/api/admin/patrol", async (c) => {
    const edits = await listUnseen(c.var.visit);
    return reply(isRefusal(edits) ? edits : { edits });
  })
  .post("/api/admin/patrol", operation(patrolSchema, markAsFine))
  .post("/api/admin/hide", operation(hidingSchema, hideRevision))
  .get("/api/admin/clean-up", async (c) => {
    const { editor = "", from } = c.req.query();
    const plan = await planCleanUp(c.var.visit, { editor, from });
    if (isRefusal(plan)) return reply(plan);
    return reply({
      ...plan,
      files: plan.files.map((file) => ({ ...file, content: textOf(file.content) })),
    });
  })
  .post("/api/admin/clean-up", operation(cleanUpSchema, cleanUp));
