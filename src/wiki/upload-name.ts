import { uploadPath } from "../core/paths.ts";

const FOLDER = uploadPath("");

/** Null when the file is not an upload. */
export function uploadNameOf(path: string): string | null {
  return path.startsWith(FOLDER) ? path.slice(FOLDER.length) : null;
}
