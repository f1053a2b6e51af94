import { reasonOf } from "../core/log-line.ts";

/** Node's message for a file that cannot be read or written, less the call and the path. */
export function fileFault(error: unknown): string {
  return reasonOf(error).replace(/, \w+ '[^]*/, "");
}
