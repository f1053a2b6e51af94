import type { APIContext } from "astro";
import { z } from "zod";
import { checkWrite } from "../../accounts/write-access.ts";
import { UPLOAD_TOO_LARGE } from "../../core/limits.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import { uploadFile } from "../../editing/operations/upload-file.ts";
import { readForm } from "./form-fields.ts";

const fieldsSchema = z.object({
  file: z.file("Choose a file.").min(1, "Choose a file that is not empty."),
  name: z.string().trim().default(""),
  summary: z.string().default(""),
  replace: z.coerce.boolean().default(false),
});

export interface UploadForm {
  name?: string;
  summary?: string;
  refusal?: Refusal;
  /** The name that a file has just been stored under. */
  stored?: string | undefined;
  /** The address of the pull request that a file has just been proposed in. */
  pullRequest?: string;
}

export async function uploadForm({
  locals,
  request,
  url,
}: APIContext): Promise<UploadForm | Refusal> {
  const visit = await locals.visit();
  if (isRefusal(visit)) return visit;
  const denied = await checkWrite(visit, "upload", []);
  if (denied || request.method !== "POST") return denied ?? {};
  // The local host says so in place of a body that is too large to pass on.
  if (url.searchParams.has("too-large")) return { refusal: refuse("too-large", UPLOAD_TOO_LARGE) };

  const fields = await readForm(request, fieldsSchema);
  if (isRefusal(fields)) return { refusal: fields };
  const { file, name, summary, replace } = fields;
  const outcome = await uploadFile(visit, {
    name: name || file.name,
    bytes: await file.bytes(),
    summary,
    replace,
  });
  if (isRefusal(outcome)) return { name, summary, refusal: outcome };
  return outcome.status === "proposed" ? { pullRequest: outcome.url } : { stored: outcome.name };
}
