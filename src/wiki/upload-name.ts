import { uploadPath, plainPath, isUploadPath } from "../core/paths.ts";

const FOLDER = uploadPath("");

/** Null when the file is not an upload. */
export function uploadNameOf(path: string): string | null {
  return isUploadPath(path) ? plainPath(path).slice(FOLDER.length) : null;
}
