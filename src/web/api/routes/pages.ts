import { Hono } from "hono";
import { z } from "zod";
import { isRefusal } from "../../../core/refusal.ts";
import { deletePage } from "../../../editing/operations/delete-page.ts";
import { movePage } from "../../../editing/operations/move-page.ts";
import { purgePage } from "../../../editing/operations/purge-page.ts";
import { restorePage, rollbackPage, undoEdit } from "../../../editing/operations/revert.ts";
import { savePage } from "../../../editing/operations/save-page.ts";
import { deleteUpload, uploadFile } from "../../../editing/operations/upload-file.ts";
import { refuseMissing } from "../../../editing/write.ts";
import { readPage } from "../../../wiki/page.ts";
import { operation, reply, titleIn, type ApiContext, type ApiEnv } from "../context.ts";

const summary = z
  .string()
  .nullish()
  .transform((text) => text ?? "");
const aboutPage = z.object({ title: z.string(), summary });
const editSchema = z.object({
  text: z.string(),
  summary,
  baseRevision: z
    .string({ error: "Give the revision that you edited, or null for a new page." })
    .nullable(),
});

function titled(
  handle: (c: ApiContext, title: string) => Promise<Response>,
): (c: ApiContext) => Promise<Response> {
  return async (c) => {
    const title = titleIn(c);
    return isRefusal(title) ? reply(title) : handle(c, title);
  };
}

async function getPage(c: ApiContext, title: string): Promise<Response> {
  const page = await readPage(c.var.visit.backend, c.var.visit.settings, title);
  return reply(
    page ? { title: page.title, text: page.text, revision: page.revision } : refuseMissing(title),
  );
}

function putPage(c: ApiContext, title: string): Promise<Response> {
  return operation(editSchema, async (visit, edit) => {
    const outcome = await savePage(visit, { ...edit, title, exact: true });
    return outcome.status === "saved"
      ? { status: outcome.status, revision: outcome.revision, siteBuild: outcome.siteBuild }
      : outcome;
  })(c);
}

function removePage(c: ApiContext, title: string): Promise<Response> {
  return operation(z.object({ summary }), (visit, input) => deletePage(visit, { ...input, title }))(
    c,
  );
}

async function putFile(c: ApiContext, name: string): Promise<Response> {
  const bytes = new Uint8Array(await c.req.arrayBuffer());
  const options = { summary: c.req.query("summary"), replace: c.req.query("replace") === "true" };
  return reply(await uploadFile(c.var.visit, { name, bytes, ...options }));
}

async function removeFile(c: ApiContext, name: string): Promise<Response> {
  return reply(await deleteUpload(c.var.visit, name));
}

export const pageRoutes = new Hono<ApiEnv>()
  .get("/api/pages/*", titled(getPage))
  .put("/api/pages/*", titled(putPage))
  .delete("/api/pages/*", titled(removePage))
  .put("/api/files/*", titled(putFile))
  .delete("/api/files/*", titled(removeFile))
  .post(
    "/api/move",
    operation(aboutPage.extend({ to: z.string() }), (visit, move) => movePage(visit, move)),
  )
  .post(
    "/api/restore",
    operation(aboutPage.extend({ revision: z.string().optional() }), restorePage),
  )
  .post("/api/undo", operation(aboutPage.extend({ revision: z.string() }), undoEdit))
  .post("/api/rollback", operation(aboutPage.extend({ editor: z.string() }), rollbackPage))
  .post("/api/purge", operation(aboutPage, purgePage));
