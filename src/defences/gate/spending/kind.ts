import { isSubmission } from "../judge.ts";
import { isWrite, type GateRequest } from "../request.ts";
import { ADMIN_ENTRANCE } from "../route.ts";

/**
 * What a request can spend, besides the `pages` and `searches` that its verdict settles.
 * - `view`: nothing if the address exists, since the CDN holds it, and a function call if not.
 * - `download`: the same, and its bytes.
 * - `call`: a function call.
 * - `entrance`: a function call that no other visitor's flood may prevent, such as signing in.
 */
export type SpendingKind = "view" | "download" | "call" | "entrance";

const DOWNLOADS = /^\/(files|_astro)\//;
const ALWAYS_THERE = /^\/(robots\.txt|challenge(\.js|\.css)?|favicon\.(svg|ico))$/;
const UNCACHED = /^\/(api|special|edit-file)\/|^\/(api\.php|signup|account|confirm-email)$/;

/** The query key and the cookie that tell cached copies apart. See `cacheFor`. */
const FRESH_KEY = "none";
const FRESH_COOKIE = /(^|;)\s*hedgerow_changed=[^;]*/g;

export function asksForFreshCopy({ url, headers }: GateRequest): boolean {
  return url.searchParams.has(FRESH_KEY) || (headers.get("cookie") ?? "").search(FRESH_COOKIE) >= 0;
}

/** The same request, for the copy that everyone shares. */
export function forSharedCopy(raw: Request): Request {
  const url = new URL(raw.url);
  url.searchParams.delete(FRESH_KEY);
  const headers = new Headers(raw.headers);
  headers.set("cookie", (headers.get("cookie") ?? "").replace(FRESH_COOKIE, ""));
  return new Request(url, { method: raw.method, headers });
}

/** Null when there is nothing to count here. */
export function spendingKind(request: GateRequest): SpendingKind | null {
  const { path, cost, outside, redirect, malformed } = request.route;
  if (outside || redirect || malformed || isSubmission(request)) return null;
  if (cost === "expensive" || cost === "search" || ALWAYS_THERE.test(path)) return null;
  if (DOWNLOADS.test(path)) return isWrite(request) ? "call" : "download";
  // A signed-in reader's browser asks for /api/me with each article.
  if (cost === "public" || cost === ADMIN_ENTRANCE || path === "/api/me") return "entrance";
  return isWrite(request) || UNCACHED.test(path) ? "call" : "view";
}
