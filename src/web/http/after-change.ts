import { setCookies } from "../../accounts/cookies.ts";
import { CHANGED_COOKIE } from "./cache-headers.ts";

/** Longer than a purge can take, with its retries. */
const SECONDS = 60;

/** A form redirects after a change. Those that set a cookie only sign someone in or out. */
function followsChange({ method }: Request, { status, headers }: Response): boolean {
  if (method === "POST") return status === 303 && !headers.has("set-cookie");
  return ["PUT", "PATCH", "DELETE"].includes(method) && status === 200;
}

/**
 * A purge takes seconds, and an author is back sooner. The CDN tells copies apart by this cookie,
 * so with a new value of it they get pages that were rendered after their change.
 */
export function markAuthor(request: Request, response: Response): void {
  if (!followsChange(request, response)) return;
  const cookie = {
    name: CHANGED_COOKIE,
    value: crypto.randomUUID().slice(0, 13),
    seconds: SECONDS,
  };
  setCookies(response.headers, new URL(request.url), [cookie]);
}
