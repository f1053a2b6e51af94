import { requireRight } from "../../accounts/rights.ts";
import { LIMITS, UPLOAD_TOO_LARGE } from "../../core/limits.ts";
import { uploadPath } from "../../core/paths.ts";
import { isRefusal, refuse } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { blobId } from "../../storage/blob-id.ts";
import { withoutMetadata } from "../../wiki/pictures/metadata.ts";
import { inspectUpload } from "../../wiki/upload.ts";
import type { Outcome } from "../outcome.ts";
import { submit } from "../pipeline.ts";
import { newOwnPath } from "./new-own-path.ts";

export interface Upload {
  name: string;
  bytes: Uint8Array;
  summary?: string | undefined;
  /** Overwrite a different file of the same name. */
  replace?: boolean | undefined;
}

/** A saved outcome carries the name that the file is stored under. */
export async function uploadFile(
  visit: Visit,
  upload: Upload,
): Promise<Outcome & { name?: string }> {
  const { summary = "", replace = false } = upload;
  const denied = requireRight(visit.editor, "upload");
  if (denied) return denied;
  if (upload.bytes.length > LIMITS.uploadBytes) {
    return refuse("too-large", UPLOAD_TOO_LARGE);
  }
  const inspected = await inspectUpload(upload.name, upload.bytes);
  if (isRefusal(inspected)) return inspected;
  const { name } = inspected;
  const bytes = withoutMetadata(upload.bytes);
  if (!bytes) return refuse("invalid-request", "This picture is damaged. Export it again.");

  const outcome = await submit(visit, {
    action: "upload",
    right: "upload",
    throttle: "upload",
    title: name,
    pages: [uploadPath(name)],
    summary,
    paths: [uploadPath(name)],
    async prepare([entry]) {
      if (entry && !replace && entry.blob !== blobId(bytes)) {
        return refuse(
          "edit-conflict",
          `A different file is named "${name}" already. Choose another name, or replace it.`,
        );
      }
      return [
        {
          path: entry?.path ?? newOwnPath(visit, uploadPath(name)),
          base: entry?.blob ?? null,
          content: bytes,
        },
      ];
    },
  });
  return outcome.status === "saved" ? { ...outcome, name } : outcome;
}

export function deleteUpload(visit: Visit, name: string): Promise<Outcome> {
  return submit(visit, {
    action: "delete",
    right: "delete",
    throttle: "delete",
    title: uploadPath(name),
    pages: [uploadPath(name)],
    summary: "",
    paths: [uploadPath(name)],
    prepare: async ([entry]) =>
      entry
        ? [{ path: entry.path, base: entry.blob, content: null }]
        : refuse("not-found", `There is no file "${name}".`),
  });
}
