import { BASE_PATH } from "./built-base.ts";

/** The address of one of the wiki's routes, such as `/admin`, wherever the wiki lives in its site. */
export function wikiUrl(route: string): string {
  return BASE_PATH + route;
}

export function isInWiki(pathname: string): boolean {
  return pathname === BASE_PATH || pathname.startsWith(`${BASE_PATH}/`);
}

/** The reverse of `wikiUrl`. A path outside the wiki comes back as it is. */
export function withoutBase(pathname: string): string {
  return isInWiki(pathname) ? pathname.slice(BASE_PATH.length) || "/" : pathname;
}
