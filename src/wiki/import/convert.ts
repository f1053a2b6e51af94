import { isWikilinkUrl, judgeDestination } from "../markdown/destination.ts";
import { pinLink } from "../markdown/pin-link.ts";
import { rewriteLinks, type Replacement, type WrittenLink } from "../markdown/rewrite-links.ts";
import { candidatesFor, isImageName, pathOf, splitTarget } from "../markdown/targets.ts";
import type { Finder } from "./finder.ts";
import { readWikiUrl } from "./origin.ts";
import type { Dialect, Item, Remark, SourcePage } from "./source.ts";

export interface Conversion {
  dialect: Dialect;
  /** Full addresses in this wiki on GitHub become links within the imported one. */
  repository: string | null;
  pagesFolder: string;
  findSource: Finder;
  /** Among the files that the wiki will have. */
  findStored: (path: string) => string | null;
  linked: Set<Item>;
  remarks: Remark[];
}

/** GitHub puts the label first, and shows `[[a.png]]` and `[[a.png|alt=A cat]]` as pictures. */
function fromGitHub(link: WrittenLink): WrittenLink {
  const { syntax, target, label, embed } = link;
  if (syntax !== "wikilink" || embed) return link;
  if (isImageName(target) && (label === null || /^\w+=|^(?:frame|float)\b/.test(label))) {
    return {
      ...link,
      embed: true,
      label: /(?:^|\|)alt ?= ?([^|]+)/.exec(label ?? "")?.[1] ?? null,
    };
  }
  const isUrlFirst = isWikilinkUrl(target) && !isWikilinkUrl(label ?? "");
  return label === null || isUrlFirst ? link : { ...link, target: label, label: target };
}

function isExternal({ syntax, target }: WrittenLink): boolean {
  return syntax === "wikilink" ? isWikilinkUrl(target) : judgeDestination(target).kind !== "local";
}

function convertExternal(link: WrittenLink, conversion: Conversion): Replacement | null {
  const url = readWikiUrl(link.target);
  if (!url || url.repository !== conversion.repository) return null;
  const item = conversion.findSource(url.name, "", "top-first");
  if (!item) return null;
  conversion.linked.add(item);
  return pinLink(link, item);
}

function convertLocal(
  link: WrittenLink,
  page: SourcePage,
  conversion: Conversion,
): Replacement | null {
  const { findSource, findStored, pagesFolder } = conversion;
  const { name } = splitTarget(link);
  if (name === "") return null;
  const asItStands = candidatesFor({ kind: "reference", ...link }, page.name)
    .map((candidate) => findStored(pathOf(candidate, pagesFolder)))
    .find(Boolean);
  const item = findSource(
    name,
    page.file.path,
    link.syntax === "wikilink" ? "top-first" : "beside-first",
  );
  if (!item) {
    if (!asItStands)
      conversion.remarks.push({ kind: "unresolved", path: page.file.path, message: link.target });
    return null;
  }
  conversion.linked.add(item);
  return asItStands === pathOf(item, pagesFolder) ? null : pinLink(link, item);
}

/** The page's text with the links changed that would otherwise not lead where they did. */
export function convertLinks(page: SourcePage, conversion: Conversion): string {
  return rewriteLinks(page.text, page.links, (written) => {
    const link = conversion.dialect === "github" ? fromGitHub(written) : written;
    const replacement = isExternal(link)
      ? convertExternal(link, conversion)
      : convertLocal(link, page, conversion);
    return replacement || link !== written ? { ...link, ...replacement } : null;
  });
}
