import { encodeTitle } from "../../../core/title.ts";
import { escapeHtml } from "../../markdown/tokens.ts";
import { NAMESPACE, type ListedPage, type Site, type Source } from "./source.ts";
import { splitNamespace } from "./titles.ts";

/** Messages that a sidebar names in place of a target, with a label for each. */
const STOCK_LINKS = new Map([
  ["recentchanges-url", ["Special:RecentChanges", "Recent changes"]],
  ["randompage-url", ["Special:Random", "Random page"]],
]);
/** Other messages, which lead to MediaWiki's own help and tools. */
const MESSAGE = /^(?:helppage|[a-z-]+-url)$/;

export function findSidebar({ site, pages }: Source): ListedPage | undefined {
  return pages.find(
    ({ title, namespace }) =>
      namespace === NAMESPACE.interface && splitNamespace(site, title).rest === "Sidebar",
  );
}

function item(site: Site, line: string): string[] {
  const [, written = "", text = ""] = /^\*\*\s*([^|]+?)\s*\|\s*(.+)/.exec(line) ?? [];
  const stock = written === "mainpage" ? [site.mainPage, site.mainPage] : STOCK_LINKS.get(written);
  if (!stock && (written === "" || MESSAGE.test(written))) return [];
  const [target = written, label = text] = stock ?? [];
  const [title = "", ...fragment] = target.split("#");
  const href = /^(?:\w+:)?\/\//.test(target)
    ? target
    : [`${site.script}?title=${encodeTitle(title)}`, ...fragment].join("#");
  return [`<li><a href="${escapeHtml(href)}">${escapeHtml(label)}</a></li>`];
}

/** `MediaWiki:Sidebar` has a syntax of its own: `* heading`, and then `** target|label`. */
export function sidebarHtml(site: Site, wikitext: string): string {
  const groups = wikitext.split(/^\*(?!\*)/m).map((group) => {
    const [heading = "", ...lines] = group.split(/\r?\n/);
    const items = lines.flatMap((line) => item(site, line));
    const name = heading.trim().replace(/^navigation$/, "Navigation");
    return items.length > 0 ? `<p><b>${escapeHtml(name)}</b></p><ul>${items.join("")}</ul>` : "";
  });
  return groups.join("");
}
