import { wikiUrl, withoutBase } from "../core/base-path.ts";

const BASE = "https://wiki.invalid";
const ACCOUNT_PAGES = /^\/(?:login|logout|signup|setup|reset-password|auth)(?:\/|$)/;

/** Where to go after signing in: a path on this site, or else the fallback. */
export function returnAddress(wanted: string | null | undefined, fallback = wikiUrl("/")): string {
  const url = wanted?.startsWith("/") ? URL.parse(wanted, BASE) : null;
  // `/.//host` parses as a path, but a browser reads the resulting `//host` as another site.
  if (url?.origin !== BASE || url.pathname.startsWith("//")) return fallback;
  return ACCOUNT_PAGES.test(withoutBase(url.pathname))
    ? fallback
    : url.pathname + url.search + url.hash;
}
