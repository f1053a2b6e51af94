import { byteLength } from "../../core/limits.ts";
import { isMash } from "./keyboard-mash.ts";
import { OBSCENE, spamGoodsIn } from "./lexicon.ts";
import type { LinearModel } from "./linear-model.ts";
import { isWellKnown } from "./link-features.ts";
import { wordsOf, type ParsedEdit } from "./parse-edit.ts";
import { quoted } from "./reasons.ts";

/** Gives its reason, or null. */
type Sign = (parsed: ParsedEdit, domains: LinearModel) => string | null;

const SMALL_PAGE_BYTES = 300;
const LONG_PAGE_BYTES = 2000;
const PHONE_NUMBER = /\d(?:[ ().-]{0,2}\d){9}/;
const PHONE_PITCH = /(?:helpline|toll free|support|service|care|phone|contact) number/g;

const blanking: Sign = ({ edit, oldSize, newSize }) => {
  if (edit.deletes || edit.removed.trim() === "") return null;
  const visible = edit.added.replace(/[\s\p{Cf}]+/gu, " ").trim();
  const left = Math.max(0, newSize - byteLength(edit.added)) + byteLength(visible);
  // Line ends between the changed lines and the rest are in neither.
  if (visible === "" && left <= 2) return "Blanks the page";
  if (oldSize < SMALL_PAGE_BYTES || left > oldSize / 10) return null;
  return `Removes ${Math.floor(100 - (100 * left) / oldSize)}% of the page`;
};

/** Blanking, with filler to keep the size up. */
const overwriting: Sign = ({ edit, oldSize }) => {
  if (edit.deletes || oldSize < LONG_PAGE_BYTES) return null;
  if (edit.added.trim() === "" || byteLength(edit.removed) < 0.9 * oldSize) return null;
  const old = new Set(wordsOf(edit.removed));
  const kept = old.intersection(new Set(wordsOf(edit.added)));
  return kept.size < old.size / 5 ? "Replaces the whole page with unrelated text" : null;
};

const obscenity: Sign = ({ freshWords, codeWords, summary }) => {
  const words = [...freshWords, ...codeWords, ...wordsOf(summary)];
  const found = words.filter((word) => OBSCENE.test(word));
  return found.length > 0 ? `Uses obscene words: ${quoted(found)}` : null;
};

const mash: Sign = ({ freshWords }) => {
  const found = freshWords.filter(isMash);
  const isMostOfIt = found.length > freshWords.length / 2 && found.join("").length >= 7;
  const isPlenty = [...new Set(found)].join("").length >= 14;
  return isMostOfIt || isPlenty ? `Looks like keyboard mash: ${quoted(found)}` : null;
};

const spamLinks: Sign = ({ newLinks }, domains) => {
  const selling = newLinks
    .map(({ label, domain }) => ({ domain, goods: spamGoodsIn(`${label ?? ""} ${domain}`) }))
    .find(({ domain, goods }) => goods.length > 0 && !isWellKnown(domain, domains));
  if (!selling) return null;
  return `Links to ${quoted([selling.domain])} with words typical of spam: ${quoted(selling.goods)}`;
};

/** Stuffed with search terms, as a real contact page is not. */
const phoneSpam: Sign = ({ edit, freshWords, codeWords, summary }) => {
  const words = [...freshWords, ...codeWords, ...wordsOf(summary)];
  const pitches = words.join(" ").match(PHONE_PITCH) ?? [];
  const isStuffed = pitches.length >= 3 && new Set(pitches).size >= 2;
  return isStuffed && PHONE_NUMBER.test(edit.added) ? "Advertises a phone number" : null;
};

/** What is too plain to be weighed: no summary excuses it and no padding dilutes it. */
export function signsIn(parsed: ParsedEdit, domains: LinearModel): string[] {
  const signs = [blanking, overwriting, obscenity, mash, spamLinks, phoneSpam];
  return signs.flatMap((sign) => sign(parsed, domains) ?? []);
}
