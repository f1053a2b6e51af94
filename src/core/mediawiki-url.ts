import { encodeTitle } from "./title.ts";

const SCRIPT = /^(?:\/w)?\/index\.php(?:\/(.*))?$/is;
const ARTICLE = /^\/wiki(?:\/(.*))?$/s;
/** Cannot be a special page in any spelling. */
const ORDINARY_ARTICLE = /^\/wiki\/(?![Ss][Pp%]|%)./;
const SPECIAL = /^special:\s*([^/]*)(?:\/(.*))?$/is;
const LATEST = ["0", "cur", "next"];
/** Keys that make an article's address, or the front page's, mean something else. */
const VIEW_KEYS = ["action", "veaction", "diff", "oldid"];
const FRONT_PAGE_KEYS = [...VIEW_KEYS, "title", "search", "days", "hidebots", "target", "limit"];

const SPECIAL_PAGES = new Map([
  ["userlogin", "/login"],
  ["login", "/login"],
  ["userlogout", "/logout"],
  ["createaccount", "/signup"],
  ["passwordreset", "/reset-password"],
  ["confirmemail", "/confirm-email"],
  ["preferences", "/account"],
  ["random", "/special/random"],
  ["randompage", "/special/random"],
  ["recentchanges", "/special/recent-changes"],
  ["recentchangeslinked", "/special/recent-changes"],
  ["newpages", "/special/recent-changes"],
  ["log", "/special/recent-changes"],
  ["allpages", "/special/all-pages"],
  ["prefixindex", "/special/all-pages"],
]);

/** Special pages about one thing: our path, our key for that thing, and MediaWiki's. */
const SPECIAL_PAGES_WITH_SUBJECT = new Map<string, [string, string, string]>([
  ["search", ["/special/search", "q", "search"]],
  ["whatlinkshere", ["/special/backlinks", "title", "target"]],
  ["contributions", ["/special/contributions", "editor", "target"]],
  ["movepage", ["/special/move", "title", "target"]],
]);

const ACTIONS = new Map([
  ["info", "info"],
  ["edit", "edit"],
  ["submit", "edit"],
  ["history", "history"],
]);

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** As in PHP, the last of several values counts. */
export function lastValue(query: URLSearchParams, key: string): string {
  return query.getAll(key).at(-1) ?? "";
}

/** The title in `/index.php/Title` or `/wiki/Title`; empty when the path holds none. */
export function titleInPath(pathname: string): string {
  return decoded((SCRIPT.exec(pathname) ?? ARTICLE.exec(pathname))?.[1] ?? "");
}

/** The page that MediaWiki would show for this address; empty for its front page. */
export function mediaWikiTitle(pathname: string, query: URLSearchParams): string {
  const named = pathname === "/" || SCRIPT.test(pathname) ? lastValue(query, "title") : "";
  const title = (titleInPath(pathname) || named).trim();
  return title === "" && query.has("search") ? "Special:Search" : title;
}

function specialTarget(name: string, subject: string, query: URLSearchParams): string {
  const key = name.toLowerCase().replace(/[^a-z\d-]/g, "");
  if (key === "recentchanges" && query.has("feed")) return "/feed.atom";
  const withSubject = SPECIAL_PAGES_WITH_SUBJECT.get(key);
  if (!withSubject) return SPECIAL_PAGES.get(key) ?? `/special/${key}`;
  const [path, ourKey, theirKey] = withSubject;
  const value = lastValue(query, theirKey) || subject;
  return value ? `${path}?${new URLSearchParams({ [ourKey]: value }).toString()}` : path;
}

function pageTarget(title: string, query: URLSearchParams): string {
  const action = lastValue(query, "action") || lastValue(query, "veaction");
  const [diff, oldid] = [lastValue(query, "diff"), lastValue(query, "oldid")];
  const byRevision = query.has("diff") || query.has("oldid");
  if (action === "history" && query.has("feed")) return "/feed.atom";
  if (title === "") return byRevision || action === "history" ? "/special/recent-changes" : "/";

  const path = encodeTitle(title);
  const route = ACTIONS.get(action.toLowerCase());
  if (route) return `/${route}/${path}`;
  if (query.has("diff")) {
    // With no `from`, a diff shows what its `to` changed.
    const sides = diff === "prev" ? { to: oldid } : { from: oldid, to: diff };
    const named = Object.entries(sides).filter(([, id]) => id && !LATEST.includes(id));
    return `/diff/${path}?${new URLSearchParams(named).toString()}`;
  }
  if (oldid) return `/revision/${path}?id=${encodeURIComponent(oldid)}`;
  return `/wiki/${path}${query.get("redirect") === "no" ? "?redirect=no" : ""}`;
}

/** Our address for one of MediaWiki's, or null when this is not one. Filter keys are dropped. */
export function mediaWikiTarget(pathname: string, url: URL): string | null {
  if (url.search === "" && ORDINARY_ARTICLE.test(pathname)) return null;
  if (pathname === "/w/api.php") return `/api.php${url.search}`;
  const isArticle = ARTICLE.test(pathname);
  const isFrontPage = pathname === "/" && FRONT_PAGE_KEYS.some((key) => url.searchParams.has(key));
  if (!isArticle && !isFrontPage && !SCRIPT.test(pathname)) return null;

  const query = url.searchParams;
  const title = mediaWikiTitle(pathname, query);
  const special = SPECIAL.exec(title);
  if (special) return specialTarget(special[1] ?? "", special[2] ?? "", query);
  if (isArticle && title !== "" && !VIEW_KEYS.some((key) => query.has(key))) return null;
  return pageTarget(title, query);
}
