import { slug } from "github-slugger";
import { withoutBase } from "../../core/base-path.ts";
import { pagePath, uploadPath } from "../../core/paths.ts";
import { parseTitle } from "../../core/title.ts";
import { uploadNameOf } from "../upload-name.ts";
import { isWikilinkUrl } from "./destination.ts";
import type { Reference } from "./document.ts";

const IMAGE = /\.(?:png|jpe?g|gif|webp|avif|svg|bmp|ico)$/i;
const SITE_ROUTE =
  /^\/(?:$|(?:special|info|edit|edit-file|history|diff|revision|admin|account|login|signup|api)(?:\/|$)|(?:feed\.atom|sitemap\.xml|robots\.txt|index\.php|api\.php))/;

export interface Candidate {
  route: "wiki" | "files";
  /** A title or an upload's name. */
  name: string;
  /** With its `#`, or empty. */
  fragment: string;
}

export function isImageName(name: string): boolean {
  return IMAGE.test(name);
}

export function pathOf(
  { route, name }: Pick<Candidate, "route" | "name">,
  pagesFolder: string,
): string {
  return route === "wiki" ? pagePath(pagesFolder, name) : uploadPath(name);
}

export function decodeLeniently(encoded: string): string {
  return encoded.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** A heading can be named by its text or by its id, with or without GitHub's prefix. */
export function fragmentFor(anchor: string): string {
  const id = slug(anchor.replace(/^user-content-/, ""));
  return id ? `#${id}` : "";
}

/** Parts a target into name and anchor. The `#` of `[[C#]]` or `[[Bug #5]]` belongs to the name. */
export function splitTarget({ syntax, target }: Pick<Reference, "syntax" | "target">): {
  name: string;
  anchor: string;
} {
  if (syntax === "url") {
    const [, name = "", anchor = ""] = /^([^?#]*)[^#]*#?([^]*)$/.exec(target) ?? [];
    return { name: decodeLeniently(name), anchor: decodeLeniently(anchor) };
  }
  const mark = target.search(/(?<! )#(?=[^\s#])/);
  if (mark < 0) return { name: target, anchor: "" };
  return {
    name: target.slice(0, mark),
    anchor:
      target
        .slice(mark + 1)
        .split(/#(?=[^\s#])/)
        .at(-1) ?? "",
  };
}

/** Follows `.` and `..` from a folder. Like a browser, it stops at the top. */
export function joinName(folder: string[], name: string): string {
  const segments = name.startsWith("/") ? [] : [...folder];
  for (const segment of name.split("/")) {
    if (segment === "..") segments.pop();
    else if (segment !== "." && segment !== "") segments.push(segment.trim());
  }
  return segments.join("/");
}

export function isUsableWikilink(target: string): boolean {
  if (isWikilinkUrl(target)) return true;
  const { name, anchor } = splitTarget({ syntax: "wikilink", target });
  return name === "" ? anchor !== "" : typeof parseTitle(joinName([], name)) === "string";
}

/** A wikilink looks from the top and then beside its page; a URL does the reverse. */
function placesFor(syntax: Reference["syntax"], name: string, fromTitle: string): string[] {
  const beside = joinName(fromTitle.split("/").slice(0, -1), name);
  const top = joinName([], name);
  return syntax === "wikilink" && !/^\.\.?\//.test(name) ? [top, beside] : [beside, top];
}

function usable(candidates: Candidate[]): Candidate[] {
  const distinct = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const name = parseTitle(candidate.name);
    const key = `${candidate.route}/${candidate.name}`;
    if (typeof name === "string" && !distinct.has(key)) distinct.set(key, { ...candidate, name });
  }
  return [...distinct.values()];
}

/**
 * What a reference may mean, best first. The first that exists wins; if none does, the first is
 * shown as missing. Empty when it names no page or upload, such as `#top` or `/special/random`.
 */
export function candidatesFor(reference: Reference, fromTitle: string): Candidate[] {
  const { use, syntax, target } = reference;
  const { name: written, anchor } = splitTarget(reference);
  // An address copied from the browser has the base path, and means the same without it.
  const name = syntax === "url" && written.startsWith("/") ? withoutBase(written) : written;
  const page = (title: string): Candidate => ({
    route: "wiki",
    name: title,
    fragment: fragmentFor(anchor),
  });
  const upload = (file: string): Candidate => ({
    route: "files",
    name: file,
    fragment: /^page=\d+$/.test(anchor) ? `#${anchor}` : "",
  });
  if (name === "" || (syntax === "url" && use === "link" && SITE_ROUTE.test(name))) return [];
  if (syntax === "url" && name.startsWith("/files/")) return usable([upload(name.slice(7))]);
  if (syntax === "url" && use === "link" && name.startsWith("/wiki/")) {
    return name.startsWith("/wiki/Special:") ? [] : usable([page(name.slice(6))]);
  }
  const places = placesFor(syntax, name, fromTitle);
  // `../files/a.png` is how a clone of the repository reaches an upload.
  const inRepository = places.flatMap((place) => uploadNameOf(place) ?? []);
  const uploads = [...places, ...inRepository].map(upload);
  if (use === "image") return usable(uploads);
  const pages = places.map((place) => page(place.replace(/\.(?:mdx?|markdown)$/i, "")));
  if (syntax === "wikilink" && /\.mdx?$/i.test(name)) pages.push(...places.map(page));
  if (name.endsWith("/")) pages.push(...places.map((place) => page(`${place}/index`)));
  if (syntax === "wikilink" && anchor) pages.push({ route: "wiki", name: target, fragment: "" });
  if (isImageName(name) || /\.pdf$/i.test(name)) return usable([...uploads, ...pages]);
  // `Node.js` is more likely a page, but an import can bring any kind of file.
  return usable(/\.(?!mdx?$)[a-z0-9]{1,8}$/i.test(name) ? [...pages, ...uploads] : pages);
}
