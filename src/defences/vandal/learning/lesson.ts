import { z } from "zod";
import { hashToken, type LinearModel } from "../model/linear-model.ts";
import { isFamous } from "../model/link-features.ts";
import { wordsOf, type ParsedEdit } from "../model/parse-edit.ts";
import { fingerprintsOf, termsOf } from "./fingerprints.ts";
import { markOf } from "./marks.ts";
import { SLOTS, type Learned } from "./state.ts";

const hashes = z.array(
  z
    .int()
    .min(0)
    .max(2 ** 30),
);

/**
 * What is kept of an edit until its verdict comes, as plain JSON. It holds hashes and numbers, and
 * none of the edit's text.
 */
export const lessonSchema = z.object({
  /** The shipped model's log-odds. */
  odds: z.number(),
  /** The slots of its words, and of the facts about its shape: two bytes each, in base64. */
  words: z.string(),
  shape: z.string(),
  /** The sites that it added: those that were new to the wiki and the world, and the others. */
  newSites: hashes,
  knownSites: hashes,
  fingerprints: hashes,
  editor: hashes.element.optional(),
});

export type Lesson = z.infer<typeof lessonSchema>;

const MOST_WORDS = 250;
const MOST_SITES = 20;
const READ_WORDS = 5000;

export function siteKey(site: string): number {
  return hashToken(31, site);
}

/** Of too many tokens, those with the lowest slots are kept, so two long texts keep the same ones. */
function packSlots(kind: number, tokens: string[]): string {
  const slots = Uint16Array.from(new Set(tokens.map((token) => hashToken(kind, token) % SLOTS)));
  return Buffer.from(slots.toSorted().slice(0, MOST_WORDS).buffer).toString("base64");
}

export function unpackSlots(packed: string): number[] {
  const bytes = Buffer.from(packed, "base64");
  return Array.from({ length: bytes.length >> 1 }, (_, at) => bytes.readUInt16LE(2 * at) % SLOTS);
}

function magnitude(amount: number): number {
  return Math.ceil(Math.log(amount + 1) / Math.log(3));
}

function scriptOf(terms: string[]): number {
  const letters = terms.slice(0, 50).map((term) => term.charCodeAt(0));
  const middle = letters.toSorted((a, b) => a - b)[letters.length >> 1] ?? 0;
  // Unicode gives each alphabet a block or two, and the ideographs a great many.
  return middle < 0x3000 ? middle >> 8 : 0x30 + Number(middle >= 0xac00);
}

function shapeOf(
  parsed: ParsedEdit,
  terms: string[],
  hasNewSite: boolean,
  isKnownEditor: boolean,
): string[] {
  const { edit, newLinks, droppedWords, summary, oldSize } = parsed;
  const linking = newLinks.length === 0 ? "no link" : hasNewSite ? "new site" : "known site";
  const placing = oldSize === 0 ? "creates" : edit.removed.trim() === "" ? "adds" : "changes";
  const [first] = newLinks;
  return [
    linking,
    `${linking} ${placing}`,
    `${placing} ${magnitude(terms.length)} ${magnitude(droppedWords.length)}`,
    `${linking} ${magnitude(terms.length)} words`,
    `${linking} summary ${summary !== ""}`,
    `${linking} ${edit.anonymous} ${isKnownEditor}`,
    `script ${scriptOf(terms)}`,
    `page ${edit.page ?? edit.title} ${newLinks.length > 0}`,
    ...(edit.editor ? [`editor ${edit.editor}`] : []),
    ...(summary ? [`summary ${summary}`] : []),
    ...(first
      ? [
          `${linking} ${first.form} ${first.lead.trim().slice(0, 1).replace(/\p{L}/u, "a")}`,
          `suffix ${first.domain.split(".").at(-1)}`,
        ]
      : []),
  ];
}

export function lessonOf(
  parsed: ParsedEdit,
  odds: number,
  domains: LinearModel,
  learned?: Learned | null,
): Lesson {
  const { edit, newLinks, newTitle, summary, freshWords, codeWords, droppedWords } = parsed;
  const isKnown = (key: number): boolean => !!learned && markOf(learned.known, key) > 0;
  const terms = termsOf([...wordsOf(newTitle), ...freshWords, ...codeWords].slice(0, READ_WORDS));
  const sites = [...new Set(newLinks.map(({ site }) => site))];
  const isNew = (site: string): boolean => !isKnown(siteKey(site)) && !isFamous(site, domains);
  const newSites = sites.filter(isNew).slice(0, MOST_SITES).map(siteKey);
  const knownSites = sites
    .filter((site) => !isNew(site))
    .slice(0, MOST_SITES)
    .map(siteKey);
  const editor = edit.editor ? hashToken(32, edit.editor) : undefined;
  const words = [
    ...terms,
    ...termsOf(wordsOf(summary)).map((term) => `summary ${term}`),
    ...newLinks.map(({ domain }) => domain),
  ];
  const isKnownEditor = editor !== undefined && isKnown(editor);
  return {
    odds: Number(odds.toFixed(3)),
    words: packSlots(33, words),
    shape: packSlots(34, shapeOf(parsed, terms, newSites.length > 0, isKnownEditor)),
    newSites,
    knownSites,
    fingerprints: fingerprintsOf(
      terms,
      `${edit.page ?? edit.title} ${droppedWords.slice(0, 20).join(" ")}`,
    ),
    editor,
  };
}
