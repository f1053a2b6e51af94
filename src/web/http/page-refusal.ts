import { logRefusalSent } from "../../core/log-line.ts";
import { HTTP_STATUS, type Refusal } from "../../core/refusal.ts";

/** Gives a page the status and Retry-After of its refusal. Call it in the page's own front matter. */
export function applyRefusal(
  response: { status?: number; headers: Headers },
  refusal: Refusal,
): void {
  logRefusalSent(refusal);
  response.status = HTTP_STATUS[refusal.code];
  if (refusal.retryAfter !== undefined) {
    response.headers.set("retry-after", String(refusal.retryAfter));
  }
}
