import { blobId } from "../../storage/blob-id.ts";
import type { MergedFile } from "./merge-step.ts";

const MARK = "\ufeff";

/** Reading a file drops its byte-order mark. The blob's id shows if it had one, with no request. */
export function withMarkOf({ current, before }: MergedFile, text: string): string {
  if (before === null || text.startsWith(MARK)) return text;
  return blobId(Buffer.from(MARK + before)) === current?.blob ? MARK + text : text;
}
