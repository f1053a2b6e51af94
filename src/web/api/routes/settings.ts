import { Hono } from "hono";
import { z } from "zod";
import { requireRight } from "../../../accounts/rights.ts";
import { isRefusal } from "../../../core/refusal.ts";
import { patchSettings } from "../../../editing/operations/patch-settings.ts";
import { loadSettings } from "../../../storage/settings-store.ts";
import { throttleNotes } from "../../../editing/limits/notes.ts";
import { readBody, reply, type ApiEnv } from "../context.ts";

// Wrapped, so that no patch can pass for a refusal.
const bodySchema = z.unknown().transform((patch) => ({ patch }));

export const settingsRoutes = new Hono<ApiEnv>()
  .get("/api/settings", ({ var: { visit } }) =>
    reply(requireRight(visit.editor, "settings") ?? visit.settings),
  )
  .patch("/api/settings", async (c) => {
    const { visit } = c.var;
    const body = requireRight(visit.editor, "settings") ?? (await readBody(c, bodySchema));
    if (isRefusal(body)) return reply(body);
    const outcome = await patchSettings(visit, body.patch);
    if (isRefusal(outcome)) return reply(outcome);
    const settings = await loadSettings(visit.backend);
    return reply({ ...outcome, settings, notes: throttleNotes(settings.throttle) });
  });
