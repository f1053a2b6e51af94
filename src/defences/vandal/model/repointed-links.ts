import { difference, type ChangedLines } from "../edit.ts";
import { findLinks, renderedLink, type Link } from "./find-links.ts";

/** A link that now leads to another site or owner. */
export interface Repointing {
  /** Null if it led to a place in the wiki. */
  from: Link | null;
  to: Link;
  /** The label stayed, so a reader sees no change. Otherwise only the text around it did. */
  isDisguised: boolean;
}

const INTERNAL_LINK =
  /\[([^[\]\n]{1,120})\]\((?!\w{2,10}:|\/\/|www\.)[^()\s.]{1,200}(?:\.md[^()\s]{0,80})?\)/g;
const WIKILINK = /\[\[([^[\]\n:]{1,200})\]\]/g;
const EMBEDS = /(?:!|!\[[^\]]*\]\(|src=["']?)$/;
const IMAGE = /\.(?:png|jpe?g|gif|svg|webp)\b/i;

function labelOf({ label }: Pick<Link, "label">): string {
  return (label ?? "").toLowerCase().replace(/[\s*_`\p{Cf}]+/gu, "");
}

/** The words just before a link, which tell it from others whose label changed or is missing. */
function placeOf({ lead }: Link): string {
  const words = lead.replace(/\[[^[]*$|<a .*$/, "").match(/\p{L}+/gu) ?? [];
  return words.slice(-4).join(" ");
}

/** Pairs each link that came with one that went and has the same key. */
function pairsBy(keyOf: (link: Link) => string, before: Link[], after: Link[]): [Link, Link][] {
  const entry = (link: Link): string => `${keyOf(link)}\n${link.site}`;
  const [came, went] = difference(before.map(entry), after.map(entry)).map((list) => new Set(list));
  const gone = new Map(
    before.filter((old) => went?.has(entry(old))).map((old) => [keyOf(old), old]),
  );
  gone.delete("");
  return after.flatMap((link): [Link, Link][] => {
    const old = gone.get(keyOf(link));
    return old && came?.has(entry(link)) ? [[old, link]] : [];
  });
}

function internalLabels(text: string): string[] {
  const labels = [
    ...Array.from(text.matchAll(INTERNAL_LINK), ([, label = ""]) => label),
    ...Array.from(text.matchAll(WIKILINK), ([, inside = ""]) => inside.split("|")).flat(),
  ];
  return labels.map((label) => labelOf({ label }));
}

function isPicture([from, to]: [Link, Link]): boolean {
  return EMBEDS.test(to.lead) || (IMAGE.test(from.path) && IMAGE.test(to.path));
}

/** Moving a link within its site is ordinary, and is not reported. */
export function repointedLinks({ added, removed, links }: ChangedLines): Repointing[] {
  if (removed === "" && !links) return [];
  const [before, after] = [findLinks(removed), findLinks(added)];
  const rendered = (side: "before" | "after"): Link[] => links?.[side].flatMap(renderedLink) ?? [];
  const byLabel = [
    ...pairsBy(labelOf, before, after),
    ...pairsBy(labelOf, rendered("before"), rendered("after")),
  ];
  const oldSites = new Set(before.map(({ site }) => site));
  const arrivals = after.filter(({ site }) => !oldSites.has(site));
  const paired = new Set(byLabel.map(([, to]) => to.site));
  const byPlace = pairsBy(placeOf, before, after).filter(
    ([, to]) => !oldSites.has(to.site) && !paired.has(to.site),
  );
  const unlinked = new Set(difference(internalLabels(removed), internalLabels(added))[1]);
  const repointings = (pairs: [Link, Link][], isDisguised: boolean): Repointing[] =>
    pairs.filter((pair) => !isPicture(pair)).map(([from, to]) => ({ from, to, isDisguised }));
  return [
    ...repointings(byLabel, true),
    ...repointings(byPlace, false),
    ...arrivals
      .filter((to) => unlinked.has(labelOf(to)) && !EMBEDS.test(to.lead))
      .map((to) => ({ from: null, to, isDisguised: true })),
  ];
}
