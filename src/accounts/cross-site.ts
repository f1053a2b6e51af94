import { refuse, type Refusal } from "../core/refusal.ts";

export function onlyReads(request: Request): boolean {
  return ["GET", "HEAD", "OPTIONS"].includes(request.method);
}

function comesFromElsewhere({ headers, url }: Request): boolean {
  // `same-site` is elsewhere too: a sibling subdomain can belong to someone else.
  const site = headers.get("sec-fetch-site");
  if (site !== null && site !== "same-origin" && site !== "none") return true;

  const source = headers.get("origin") ?? headers.get("referer");
  // A browser names the source of every cross-site write, so this is a script or Lynx.
  if (!source) return false;
  // A browser set to send no referrer hides its own origin as well.
  if (source === "null") return site === null;
  return URL.parse(source)?.host !== new URL(url).host;
}

/** Anonymous writes are checked too, or any site could spend its visitors' addresses on spam. */
export function refuseCrossSite(request: Request): Refusal | null {
  if (onlyReads(request) || !comesFromElsewhere(request)) return null;
  return refuse("forbidden", "This request came from another site. Send it from the wiki itself.");
}
