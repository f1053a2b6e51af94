import { difference, type ChangedLines, type PageLink } from "../edit.ts";
import { fencedLines } from "../fenced-lines.ts";
import { findLinks, renderedLink, withoutLinks, type Link } from "./find-links.ts";

/** An edit taken apart once, for all that judges it. A token is what lies between spaces. */
export interface ParsedEdit {
  edit: ChangedLines;
  /** Tokens of prose that the edit brought in, and those that it took out. */
  fresh: string[];
  dropped: string[];
  /** The same as lower-case words. */
  freshWords: string[];
  droppedWords: string[];
  /** Words that it brought in as code. */
  codeWords: string[];
  /** The prose of the changed lines, after and before. */
  addedProse: string;
  removedProse: string;
  /** The added lines without their code, links and all. */
  linkable: string;
  /** Links to sites that the removed lines did not link to. */
  newLinks: Link[];
  /** Links whose label or site is new. */
  relabelledLinks: Link[];
  /** Links to a site that the removed lines had too, at a new address or in new markup. */
  reworkedLinks: Link[];
  droppedLinks: number;
  /** The title if the edit chose it, and otherwise empty. */
  newTitle: string;
  summary: string;
  oldSize: number;
  newSize: number;
}

const UNTOUCHED_BYTES = 5000;
const FENCE = /^\s*(?:`{3,}|~{3,})\s*(?:[\w+#-]+\s*)?$/;
const INDENTED = /^(?: {4}|\t)(?!\s*(?:[-*+>]|\d+\.)\s)/;
const INLINE_CODE = /`[^`]{1,200}`/g;
// MediaWiki puts the section's name before whatever the editor wrote.
const SECTION_NAME = /^\/\*.*?\*\//;

/** Full-width, styled and invisible characters must not disguise a word. */
function plain(text: string): string {
  // Normalising a long run of accents takes quadratic time, and no language stacks thirty.
  const bounded = text.replace(/(?:\p{M}|\uff9e|\uff9f){31,}/gu, (run) => run.slice(0, 30));
  return bounded.normalize("NFKC").replace(/\p{Cf}/gu, "");
}

function splitCode(
  text: string,
  known?: Set<string>,
): Record<"prose" | "code" | "linkable", string> {
  const typed = text.split("\n");
  const fenced = known ?? fencedLines(typed);
  const prose: string[] = [];
  const code: string[] = [];
  const linkable: string[] = [];
  for (const [index, line] of plain(text).split("\n").entries()) {
    if (FENCE.test(line)) continue;
    if (fenced.has(typed[index] ?? "") || INDENTED.test(line)) {
      code.push(line);
      // Under a list item, an indented line is a paragraph and its links are live.
      if (/\]\(|href=/i.test(line)) linkable.push(line);
    } else {
      code.push(...(line.match(INLINE_CODE) ?? []));
      const rest = line.replace(INLINE_CODE, "`");
      prose.push(rest);
      linkable.push(rest);
    }
  }
  return { prose: prose.join("\n"), code: code.join("\n"), linkable: linkable.join("\n") };
}

function tokensOf(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

export function wordsOf(text: string): string[] {
  const bare = text.toLowerCase().replace(/['’]/g, "");
  return bare.match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

/** A missing size is estimated, since its absence would tell the model which data a row is from. */
function sizesOf({ added, removed, oldSize, newSize }: ChangedLines): {
  oldSize: number;
  newSize: number;
} {
  const growth = added.length - removed.length;
  if (oldSize !== undefined) return { oldSize, newSize: newSize ?? Math.max(0, oldSize + growth) };
  if (newSize !== undefined) return { oldSize: Math.max(0, newSize - growth), newSize };
  return { oldSize: UNTOUCHED_BYTES + removed.length, newSize: UNTOUCHED_BYTES + added.length };
}

type LinkChanges = Pick<
  ParsedEdit,
  "newLinks" | "relabelledLinks" | "reworkedLinks" | "droppedLinks"
>;

/** The renderer's links join those of the changed lines, since markup can spell an address oddly. */
function linkChanges(edit: ChangedLines, removed: string, added: string): LinkChanges {
  const entry = ({ url, label }: PageLink): string => `${url} ${label}`;
  const { before = [], after = [] } = edit.links ?? {};
  const oldEntries = new Set(before.map(entry));
  const rendered = after.filter((link) => !oldEntries.has(entry(link))).flatMap(renderedLink);
  const [older, written] = [findLinks(removed), findLinks(added)];
  const sitesOf = (links: Link[]): Set<string> => new Set(links.map(({ site }) => site));
  const [oldSites, writtenSites] = [sitesOf(older), sitesOf(written)];
  const oldUrls = new Set(before.map(({ url }) => url));
  const unwritten = rendered.filter(
    ({ site, url }) => !writtenSites.has(site) && !oldUrls.has(url),
  );
  const oldLabels = new Set(older.map(({ site, label }) => `${site} ${label}`));
  const markup = ({ url, label, lead, trail }: Link): string =>
    `${lead.slice(-2)}${url}${trail.slice(0, 1)} ${label}`;
  const oldMarkup = new Set(older.map(markup));
  const isJudged = ({ host }: Link): boolean => !edit.vouchedHosts?.has(host);
  return {
    newLinks: [...written, ...unwritten].filter(
      (link) => !oldSites.has(link.site) && isJudged(link),
    ),
    relabelledLinks: edit.links
      ? rendered
      : written.filter(({ site, label }) => !oldLabels.has(`${site} ${label}`)),
    reworkedLinks: written.filter(
      (link) => oldSites.has(link.site) && !oldMarkup.has(markup(link)) && isJudged(link),
    ),
    droppedLinks: [...oldSites].filter((site) => !writtenSites.has(site)).length,
  };
}

export function parseEdit(edit: ChangedLines): ParsedEdit {
  const added = splitCode(edit.added, edit.fenced?.after);
  const removed = splitCode(edit.removed, edit.fenced?.before);
  const newTitle = edit.isNewTitle ? plain(edit.title ?? "").replaceAll("_", " ") : "";
  const addedProse = withoutLinks(added.prose);
  const removedProse = withoutLinks(removed.prose);
  const [fresh, dropped] = difference(tokensOf(removedProse), tokensOf(addedProse));
  const [freshWords, droppedWords] = difference(
    wordsOf(dropped.join(" ")),
    wordsOf(fresh.join(" ")),
  );
  return {
    edit,
    fresh,
    dropped,
    freshWords,
    droppedWords,
    codeWords: difference(wordsOf(removed.code), wordsOf(added.code))[0],
    addedProse,
    removedProse,
    linkable: added.linkable,
    ...linkChanges(edit, removed.linkable, `${added.linkable}\n${newTitle}`),
    newTitle,
    summary: plain(edit.summary).replace(SECTION_NAME, "").trim(),
    ...sizesOf(edit),
  };
}
