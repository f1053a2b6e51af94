import { getHostname } from "tldts";
import { byteLength } from "../../core/limits.ts";
import { fencedLines } from "./fenced-lines.ts";

/** A link to another site. */
export interface PageLink {
  url: string;
  /** What a reader sees in its place. */
  label: string;
}

/** What the model reads: the lines that an edit added and removed, as in the training data. */
export interface ChangedLines {
  added: string;
  removed: string;
  summary: string;
  anonymous: boolean;
  /** Bytes. Unknown in some data. */
  oldSize?: number;
  newSize?: number;
  /** The page is deleted, which takes a right, rather than emptied. */
  deletes?: boolean;
  /** Links to these are no evidence of spam. */
  vouchedHosts?: Set<string>;
  /** The page's fenced lines, where the page is known: a changed line seldom comes with its fence. */
  fenced?: { before: Set<string>; after: Set<string> };
  title?: string;
  /** The page is new or moved, so its title is the editor's work. */
  isNewTitle?: boolean;
  /** What tells this page from others, where that is not its title. */
  page?: string;
  editor?: string;
  links?: PageChange["links"];
}

export interface PageChange {
  /** Null for a new page. */
  before: string | null;
  /** Null for a deletion. */
  after: string | null;
  summary: string;
  anonymous: boolean;
  /** Added links that the wiki's whitelist allows. */
  whitelisted?: string[];
  /** The page's title after the change. It is judged as text only if the page is new or moved. */
  title?: string;
  /** The page had another title until now. */
  moved?: boolean;
  /** The account's name, or an anonymous editor's pseudonym. Only a hash of it is kept. */
  editor?: string;
  /** The whole page's external links as the renderer finds them. Without it they are guessed. */
  links?: { before: PageLink[]; after: PageLink[] };
}

/** Takes away one of `items` for each equal one in `others`, keeping the order. Linear. */
function subtract(items: string[], others: string[]): string[] {
  const spare = new Map<string, number>();
  for (const other of others) spare.set(other, (spare.get(other) ?? 0) + 1);
  return items.filter((item) => {
    const count = spare.get(item) ?? 0;
    if (count > 0) spare.set(item, count - 1);
    return count === 0;
  });
}

function linesOf(text: string | null): string[] {
  return text ? text.split(/\r\n?|\n/) : [];
}

/** How many items two sequences share at their start, and how many more at their end. */
export function commonEnds(one: string | string[], other: string | string[]): [number, number] {
  const most = Math.min(one.length, other.length);
  let head = 0;
  while (head < most && one[head] === other[head]) head++;
  let tail = 0;
  while (head + tail < most && one.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return [head, tail];
}

/** What only the new list has, and what only the old one has. An item that moved is in neither. */
export function difference(older: string[], newer: string[]): [string[], string[]] {
  // Without this, a repeated line such as a code fence could be matched to the wrong twin.
  const [head, tail] = commonEnds(older, newer);
  const before = older.slice(head, older.length - tail);
  const after = newer.slice(head, newer.length - tail);
  return [subtract(after, before), subtract(before, after)];
}

/** A line diff without the search for an alignment, which could take quadratic time. */
export function editOf(change: PageChange): ChangedLines {
  const { before, summary, anonymous, whitelisted = [] } = change;
  const after = change.after?.trim() === "" ? "" : change.after;
  const [older, newer] = [linesOf(before), linesOf(after)];
  const [added, removed] = difference(older, newer);
  return {
    added: added.join("\n"),
    removed: removed.join("\n"),
    summary,
    anonymous,
    oldSize: byteLength(before ?? ""),
    newSize: byteLength(after ?? ""),
    deletes: after === null,
    vouchedHosts: new Set(whitelisted.flatMap((link) => getHostname(link) ?? [])),
    title: change.title,
    isNewTitle: before === null || change.moved,
    editor: change.editor,
    links: change.links,
    fenced: { before: fencedLines(older), after: fencedLines(newer) },
  };
}
