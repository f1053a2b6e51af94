import { isInWiki, wikiUrl, withoutBase } from "../../core/base-path.ts";
import { mediaWikiTarget } from "../../core/mediawiki-url.ts";

/**
 * What a route costs to serve.
 * `public`: open to every client. `door`: how an admin gets in, so no setting can shut it.
 */
export type Cost = "public" | "door" | "cheap" | "search" | "expensive";

/** The routes by which an admin gets in. `score-requests` prints the value, so it keeps its name. */
export const ADMIN_ENTRANCE = "door" satisfies Cost;

export interface Route {
  /** The canonical path, decoded and without the base path. For comparing, not for links. */
  path: string;
  cost: Cost;
  /** The JSON API, whose callers cannot answer a challenge. */
  api: boolean;
  /** A write here carries something that a person typed or chose. */
  form: boolean;
  /** The canonical address, when the request spelled it another way. */
  redirect: string | null;
  /** The router could read this path as some other route. */
  malformed: boolean;
  /** One of the surrounding site's own addresses, for a wiki that lives under a base path. */
  outside?: boolean;
}

/** The first match wins. Anything else is an article, a file, an asset or a cheap 404. */
const COSTS: [RegExp, Cost][] = [
  [/^\/(robots\.txt|challenge\.(js|css)|api\/(health|webhook))$/, "public"],
  [
    /^\/(login|logout|setup|reset-password|favicon\.\w+)$|^\/(admin|auth|_astro)(\/|$)/,
    ADMIN_ENTRANCE,
  ],
  [/^\/(special\/search|api\/(search|titles))$/, "search"],
  [/^\/special\/(random|held|saved)$/, "cheap"],
  [/^\/api\/(pages|lists|settings|admin|edits|me)(\/|$)/, "cheap"],
  [/^\/(edit|history|diff|revision|special|api)(\/|$)/, "expensive"],
];

const FORMS = /^\/(edit|special\/(upload|move|delete|undo|restore|rollback|purge))(\/|$)/;
const TITLE_ROUTES = "wiki|info|files|edit|history|diff|revision";
const TITLED = new RegExp(`^(${TITLE_ROUTES})$`);
/** The wiki's own links, which are most of the traffic. */
const PLAINLY_TITLED = new RegExp(`^/(?:${TITLE_ROUTES})(?:/[^/]+)+$`);
/** The closing slash asks for a list of the folder's pages, which costs about as much as a search. */
const FOLDER = /^\/wiki(?:\/[^/]+)+\/$/;
const NAMED_IN_TWO_PARTS = /^(special|api)$/;
const PLAIN = /^(login|logout|setup|signup|account|admin|challenge|api\.php|robots\.txt)$/;
// A URL parser drops tabs and line ends, reads a backslash as a slash and resolves dot segments.
const SHIFTS_WHEN_PARSED = /[\p{Cc}\\]|\/\.\.?(\/|$)/u;
const MAX_DECODINGS = 10;

/** Astro decodes a path until it stops changing, so the gate must look as deep. */
function decodeFully(encoded: string): string | null {
  let text = encoded;
  for (let depth = 0; depth < MAX_DECODINGS; depth++) {
    if (!text.includes("%")) return text;
    try {
      text = decodeURIComponent(text);
    } catch {
      if (depth === 0) return null;
      // A title such as "100%" ends here. Look on in ASCII, which is all that can move a route.
      const ascii = text.replace(/%[0-7][\da-f]/gi, decodeURIComponent);
      if (ascii === text) return text;
      text = ascii;
    }
  }
  return null;
}

/** Spells the route's own name plainly and in lower case. The title after it stays as sent. */
function canonicalPath(pathname: string, decoded: string): string {
  if (PLAINLY_TITLED.test(pathname) || FOLDER.test(pathname)) return pathname;
  const [head = "", second = "", ...rest] = decoded.split("/").filter(Boolean);
  const name = head.toLowerCase();
  const inTwoParts = NAMED_IN_TWO_PARTS.test(name);
  if (!inTwoParts && !TITLED.test(name) && !PLAIN.test(name)) {
    return `/${pathname.split("/").filter(Boolean).join("/")}`;
  }
  const names = inTwoParts && second ? [name, second.toLowerCase()] : [name];
  const prefix = `/${names.map((part) => encodeURIComponent(part)).join("/")}`;
  // To the API an empty segment is a bad title, which it must get to see and refuse.
  if (name === "api" && pathname.startsWith(`${prefix}/`) && second !== "search") return pathname;

  const sent = pathname.split("/").filter(Boolean);
  const splitAlike = names.every((part, at) => decodeFully(sent[at] ?? "")?.toLowerCase() === part);
  const tail = splitAlike
    ? sent.slice(names.length)
    : (inTwoParts ? rest : [second, ...rest]).filter(Boolean).map(encodeURIComponent);
  return [prefix, ...tail].join("/");
}

function describe(path: string, url: URL, redirect: string | null): Route {
  const listed = COSTS.find(([pattern]) => pattern.test(path))?.[1] ?? "cheap";
  const isEmptySearch = listed === "search" && !url.searchParams.get("q")?.trim();
  const cost = FOLDER.test(path) ? "search" : isEmptySearch ? "cheap" : listed;
  const api = path.startsWith("/api/") || path === "/api.php";
  return { path, cost, api, form: FORMS.test(path), redirect, malformed: false };
}

function parseWikiRoute(pathname: string, url: URL): Route {
  const decoded = decodeFully(pathname);
  if (decoded === null || SHIFTS_WHEN_PARSED.test(decoded)) {
    const api = pathname.startsWith("/api/");
    return { path: pathname, cost: "cheap", api, form: false, redirect: null, malformed: true };
  }
  const canonical = canonicalPath(pathname, decoded);
  const target = mediaWikiTarget(canonical, url);
  if (target === null) {
    if (canonical === pathname) return describe(decoded, url, null);
    return describe(decodeFully(canonical) ?? canonical, url, canonical + url.search);
  }
  // A title in the query can hold anything, so the target is read as strictly as a request.
  const moved = new URL(url.origin + target);
  const route = parseWikiRoute(moved.pathname, moved);
  return { ...route, redirect: route.redirect ?? moved.pathname + moved.search };
}

/** The surrounding site's pages cost what an article does, and are never redirected. */
function outsideRoute(pathname: string): Route {
  const path = decodeFully(pathname) ?? pathname;
  const cost = path === "/robots.txt" ? "public" : "cheap";
  return { path, cost, api: false, form: false, redirect: null, malformed: false, outside: true };
}

/**
 * Classes a URL as what the origin would serve for it. Only canonical spellings reach the origin:
 * every other one is redirected or refused, so the gate and the router cannot disagree.
 */
export function parseRoute(url: URL): Route {
  if (!isInWiki(url.pathname)) return outsideRoute(url.pathname);
  const route = parseWikiRoute(withoutBase(url.pathname), url);
  return route.redirect ? { ...route, redirect: wikiUrl(route.redirect) } : route;
}
