import { Hono } from "hono";
import { z } from "zod";
import { requireRight } from "../../../accounts/rights.ts";
import {
  blockDomain,
  listChange,
  listHistory,
  restoreList,
  whitelistLink,
} from "../../../moderation/lists/list-actions.ts";
import { planLinkRemoval, removeSiteLinks } from "../../../moderation/lists/remove-site-links.ts";
import { ruleImpact } from "../../../moderation/lists/rule-impact.ts";
import { decodeFile } from "../../../core/decode-text.ts";
import { LIST_NAMES, type ListName } from "../../../core/paths.ts";
import { refuse } from "../../../core/refusal.ts";
import { addRules, readList, saveList } from "../../../editing/operations/save-list.ts";
import { operation, reply, type ApiContext, type ApiEnv } from "../context.ts";

const rulesSchema = z.object({
  rules: z.array(z.string()).min(1).max(5000),
  summary: z.string().optional(),
});

const urlSchema = z.object({ url: z.string() });

const removalSchema = z.strictObject({ site: z.string(), preview: z.string().optional() });

function named(
  handle: (c: ApiContext, name: ListName) => Promise<Response>,
): (c: ApiContext) => Promise<Response> {
  return async (c) => {
    const name = LIST_NAMES.find((known) => known === c.req.param("name"));
    return name
      ? handle(c, name)
      : reply(refuse("not-found", `The lists are ${LIST_NAMES.join(", ")}.`));
  };
}

async function getList(c: ApiContext, name: ListName): Promise<Response> {
  // The email lists hold people's addresses.
  const denied = name.startsWith("email") && requireRight(c.var.visit.editor, "lists");
  if (denied) return reply(denied);
  const { text, revision } = await readList(c.var.visit.backend, name);
  const headers = new Headers({ "content-type": "text/plain; charset=utf-8" });
  if (revision) headers.set("hedgerow-revision", revision);
  return new Response(text, { headers });
}

async function putList(c: ApiContext, name: ListName): Promise<Response> {
  const { text, guess } = decodeFile(new Uint8Array(await c.req.arrayBuffer()));
  const { summary, baseRevision } = c.req.query();
  return reply(
    await saveList(c.var.visit, {
      name,
      text,
      guess,
      summary,
      baseRevision: baseRevision === "" ? null : baseRevision,
    }),
  );
}

function postRules(c: ApiContext, name: ListName): Promise<Response> {
  return operation(rulesSchema, (visit, input) => addRules(visit, { ...input, name }))(c);
}

async function getHistory(c: ApiContext, name: ListName): Promise<Response> {
  const { revision, from } = c.req.query();
  return reply(
    await (revision
      ? listChange(c.var.visit, name, revision)
      : listHistory(c.var.visit, name, from)),
  );
}

function postRestore(c: ApiContext, name: ListName): Promise<Response> {
  return operation(z.object({ revision: z.string() }), (visit, { revision }) =>
    restoreList(visit, name, revision),
  )(c);
}

export const listRoutes = new Hono<ApiEnv>()
  .get("/api/lists/:name", named(getList))
  .put("/api/lists/:name", named(putList))
  .post("/api/lists/:name/rules", named(postRules))
  .get("/api/lists/:name/history", named(getHistory))
  .post("/api/lists/:name/restore", named(postRestore))
  .post("/api/admin/block-domain", operation(urlSchema, blockDomain))
  .post("/api/admin/whitelist-link", operation(urlSchema, whitelistLink))
  .get("/api/admin/remove-links", async (c) =>
    reply(await planLinkRemoval(c.var.visit, c.req.query("site") ?? "")),
  )
  .post("/api/admin/remove-links", operation(removalSchema, removeSiteLinks))
  .post("/api/admin/rule-impact", operation(z.object({ rules: z.array(z.string()) }), ruleImpact));
