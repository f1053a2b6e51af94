import { markAuthor } from "./after-change.ts";

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' https: data:",
  "connect-src 'self'",
  "worker-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** For a page that carries a style sheet of its own, named by its hash. */
export function allowStyles(headers: Headers, source: string): void {
  headers.set("content-security-policy", POLICY.replace("style-src 'self'", `$& ${source}`));
}

const DEFAULTS = {
  "cache-control": "no-store",
  "content-security-policy": POLICY,
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};

function mayBeShared(request: Request, { status, headers }: Response): boolean {
  const reads = request.method === "GET" || request.method === "HEAD";
  return reads && (status < 400 || status === 404) && !headers.has("set-cookie");
}

/**
 * Netlify gives a redirect that has no query the request's own, which may hold an OAuth code or
 * mean something else at the new address. Any query prevents that. The local host needs none.
 */
function leaveQueryBehind(request: Request, headers: Headers): void {
  const location = headers.get("location");
  if (!location || /^[^#]*\?/.test(location) || process.env.HEDGEROW_PLAIN_REDIRECTS) return;
  if (new URL(request.url).search)
    headers.set("location", location.replace(/(?=#)|$/, "?via=wiki"));
}

/** Adds the security headers, and keeps out of caches whatever did not ask to be cached or must not be. */
export function withReplyHeaders(request: Request, original: Response): Response {
  // A copy, because the headers of a redirect cannot be changed.
  const response = new Response(original.body, original);
  const { headers } = response;
  markAuthor(request, response);
  leaveQueryBehind(request, headers);
  if (!mayBeShared(request, response)) {
    for (const name of ["cache-control", "netlify-cdn-cache-control", "netlify-cache-tag"])
      headers.delete(name);
  }
  for (const [name, value] of Object.entries(DEFAULTS))
    if (!headers.has(name)) headers.set(name, value);
  return response;
}
