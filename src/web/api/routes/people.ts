import { Hono } from "hono";
import { z } from "zod";
import { block, listBlocks, unblock } from "../../../moderation/people/blocking.ts";
import { listPeople, showPerson } from "../../../moderation/people/people.ts";
import { listProtections, setProtection } from "../../../moderation/people/protecting.ts";
import {
  addPerson,
  issueResetLink,
  setDisabled,
  setGroups,
} from "../../../moderation/people/account-controls.ts";
import { listTokens, makeToken, revokeToken } from "../../../moderation/people/tokens.ts";
import type { Visit } from "../../../accounts/visit.ts";
import { operation, type ApiContext, type ApiEnv } from "../context.ts";

type Operation = (visit: Visit, input: unknown, site: URL) => Promise<object>;

// No body may have a `status`, or it could pass for a refusal.
const bodySchema = z.looseObject({ status: z.never().optional() });

/** Gives the operation its query, its JSON body and its path's parameters as one input. */
function call(run: Operation): (c: ApiContext) => Promise<Response> {
  return operation(bodySchema, (visit, body, c) => {
    const query = ["GET", "DELETE"].includes(c.req.method) ? c.req.query() : {};
    return run(visit, { ...query, ...body, ...c.req.param() }, new URL(c.req.url));
  });
}

export const peopleRoutes = new Hono<ApiEnv>()
  .get("/api/admin/people", call(listPeople))
  .post("/api/admin/people", call(addPerson))
  .get("/api/admin/people/:name", call(showPerson))
  .put("/api/admin/people/:name/groups", call(setGroups))
  .put("/api/admin/people/:name/disabled", call(setDisabled))
  .post("/api/admin/people/:name/reset-link", call(issueResetLink))
  .get("/api/admin/people/:name/tokens", call(listTokens))
  .post("/api/admin/people/:name/tokens", call(makeToken))
  .delete("/api/admin/people/:name/tokens/:id", call(revokeToken))
  .get("/api/admin/blocks", call(listBlocks))
  .post("/api/admin/blocks", call(block))
  .delete("/api/admin/blocks", call(unblock))
  .get("/api/admin/protections", call(listProtections))
  .put("/api/admin/protections", call(setProtection));
