import { mediaWikiTarget } from "../../../core/mediawiki-url.ts";
import { decodeLeniently } from "../../markdown/targets.ts";
import { NAMESPACE, type Site } from "./source.ts";
import { inNamespace, splitNamespace, titleInUrl } from "./titles.ts";

export type LinkTarget =
  /** `title` is the old one, and `fragment` an id in the old page. `url` if it was written as one. */
  | { kind: "page"; title: string; fragment: string; url?: string }
  | { kind: "file"; name: string }
  /** Another screen of the new wiki, such as its recent changes. */
  | { kind: "screen"; path: string }
  /** A part of the old wiki that the new one does not have. */
  | { kind: "left-behind"; url: string }
  | { kind: "external"; url: string };

const OUR_SPECIAL_PAGES =
  /^\/(?!special\/)|^\/special\/(?:random|recent-changes|all-pages|search|backlinks|contributions|move|upload)\b/;

function screenFor(query: URLSearchParams, title: string, url: URL): LinkTarget {
  const address = new URL(`/index.php?${query.toString()}`, url);
  address.searchParams.set("title", title);
  const path = mediaWikiTarget(address.pathname, address) ?? "";
  return OUR_SPECIAL_PAGES.test(path)
    ? { kind: "screen", path }
    : { kind: "left-behind", url: url.href };
}

function specialTarget(site: Site, rest: string, url: URL, fragment: string): LinkTarget {
  const [alias = "", ...parts] = rest.split("/");
  const name = site.specialPages.get(alias.toLowerCase()) ?? alias;
  const subject = parts.join("/");
  // MediaWiki links a missing file to its upload form.
  const wanted = url.searchParams.get("wpDestFile")?.replaceAll("_", " ");
  if (wanted) return { kind: "page", title: inNamespace(site, NAMESPACE.file, wanted), fragment };
  if (/^mylanguage$/i.test(name) && subject) return { kind: "page", title: subject, fragment };
  if (/^filepath$/i.test(name) && subject) return { kind: "file", name: subject };
  return screenFor(url.searchParams, `Special:${name}/${subject}`, url);
}

/** The name of the upload that a picture's address shows, at full size or as a thumbnail. */
export function fileNameIn(address: string): string {
  const [path = "", query] = address.split("?");
  const segments = path.replace(/\/revision\/latest.*/, "").split("/");
  const isThumbnail = segments.slice(0, -2).includes("thumb");
  const name = new URLSearchParams(query).get("f") ?? segments.at(isThumbnail ? -2 : -1) ?? "";
  return decodeLeniently(name).replaceAll("_", " ");
}

/** Where a link in the page `from` of the old wiki leads. */
export function readLink(site: Site, link: Element, from: string): LinkTarget {
  const href = link.getAttribute("href") ?? "";
  const fragment = decodeLeniently(href.split("#").slice(1).join("#"));
  if (href.startsWith("#")) return { kind: "page", title: from, fragment };
  if (link.matches(".internal")) return { kind: "file", name: fileNameIn(href) };
  const url = URL.parse(href, site.url);
  const named = url && titleInUrl(site, url);
  if (!url || named === null) {
    return { kind: "external", url: URL.canParse(href) ? href : (url?.href ?? href) };
  }
  const query = url.searchParams;
  const title = named || (query.has("search") ? "Special:Search" : site.mainPage);
  const { namespace, rest } = splitNamespace(site, title);
  if (namespace === NAMESPACE.special) return specialTarget(site, rest, url, fragment);
  if (namespace === NAMESPACE.media) return { kind: "file", name: rest };
  // The old wiki's numbers for pages and revisions mean nothing here.
  if (["oldid", "diff", "curid"].some((key) => query.has(key))) {
    return { kind: "left-behind", url: url.href };
  }
  if (query.has("action") && !query.has("redlink")) return screenFor(query, title, url);
  return { kind: "page", title, fragment, ...(link.matches(".external") && { url: url.href }) };
}
