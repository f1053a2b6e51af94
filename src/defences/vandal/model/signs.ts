import { byteLength } from "../../../core/limits.ts";
import { isJunkPage } from "./junk-page.ts";
import { isMash } from "./keyboard-mash.ts";
import { OBSCENE, spamGoodsIn } from "./lexicon.ts";
import type { LinearModel } from "./linear-model.ts";
import { isFamous, isWellKnown } from "./link-features.ts";
import { wordsOf, type ParsedEdit } from "./parse-edit.ts";
import { advertWords } from "./advert-words.ts";
import { phoneNumbersIn } from "./phone-numbers.ts";
import { mixedScriptWords } from "./shapes.ts";
import { quoted } from "./reasons.ts";

/** Gives its reason, or null. */
type Sign = (parsed: ParsedEdit, domains: LinearModel) => string | null;

const SMALL_PAGE_BYTES = 300;
const LONG_PAGE_BYTES = 2000;
const REDIRECT = /^(?:#redirect:? ?\[\[[^\n\]]+\]\]|---\nredirect: [^\n:]+\n(?:---|\.{3}))$/i;
const ENGLISH = /^(?:the|and|of|to|is|in|was|you|this|that|it|for|with|are)$/;
const PROGRAM_NAME = /\w\.(?:exe|msi|scr|apk|dmg)\b/i;
const PHONE_NUMBER = /\d(?:[ ().-]{0,2}\d){9}/;
const PHONE_PITCH = /(?:helpline|toll free|support|service|care|phone|contact) number/g;

/** An account's explained edit that leaves only a pointer to another page, as after a merge. */
function leavesRedirect({ edit, summary }: ParsedEdit): boolean {
  return !edit.anonymous && summary !== "" && REDIRECT.test(edit.added.trim());
}

const blanking: Sign = (parsed) => {
  const { edit, oldSize, newSize } = parsed;
  if (edit.deletes || edit.removed.trim() === "") return null;
  const visible = edit.added.replace(/[\s\p{Cf}]+/gu, " ").trim();
  const left = Math.max(0, newSize - byteLength(edit.added)) + byteLength(visible);
  // Line ends between the changed lines and the rest are in neither.
  if (visible === "" && left <= 2) return "Blanks the page";
  if (oldSize < SMALL_PAGE_BYTES || left > oldSize / 10 || leavesRedirect(parsed)) return null;
  return `Removes ${Math.floor(100 - (100 * left) / oldSize)}% of the page`;
};

/** Blanking, with filler to keep the size up. */
const overwriting: Sign = (parsed) => {
  const { edit, oldSize } = parsed;
  if (edit.deletes || oldSize < LONG_PAGE_BYTES || leavesRedirect(parsed)) return null;
  if (edit.added.trim() === "" || byteLength(edit.removed) < 0.9 * oldSize) return null;
  const old = new Set(wordsOf(edit.removed));
  const kept = new Set(wordsOf(edit.added).filter((word) => old.has(word)));
  return kept.size < old.size / 5 ? "Replaces the whole page with unrelated text" : null;
};

/** A word that is obscene in English may be mild or innocent in another language. */
function isForeignProse({ addedProse }: ParsedEdit): boolean {
  const words = wordsOf(addedProse);
  const english = words.filter((word) => ENGLISH.test(word));
  return words.length >= 25 && english.length < words.length / 12;
}

const obscenity: Sign = (parsed) => {
  const { freshWords, codeWords, summary, newTitle, edit } = parsed;
  const words = [...freshWords, ...codeWords, ...wordsOf(`${summary} ${newTitle}`)];
  const found = words.filter((word) => OBSCENE.test(word));
  if (found.length === 0) return null;
  const isLoanWord = !edit.anonymous && found.length <= 2 && isForeignProse(parsed);
  return isLoanWord ? null : `Uses obscene words: ${quoted(found)}`;
};

const mash: Sign = (parsed) => {
  const { freshWords, edit } = parsed;
  const found = freshWords.filter(isMash);
  if (new Set(found).size === 1 && !edit.anonymous && isForeignProse(parsed)) return null;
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

const programLure: Sign = ({ newLinks, fresh }, domains) => {
  const text = fresh.join(" ");
  if (!/download/i.test(text)) return null;
  const namesProgram = PROGRAM_NAME.test(text);
  const lure = newLinks.find(
    ({ path, site, domain }) =>
      (namesProgram || PROGRAM_NAME.test(path)) && site === domain && !isFamous(site, domains),
  );
  return lure ? `Offers a program from a little-known site: ${quoted([lure.site])}` : null;
};

/** In any language, the advert repeats its number for search engines, as a contact page does not. */
const phoneSpam: Sign = ({ fresh, freshWords, codeWords, summary, edit }) => {
  const words = [...freshWords, ...codeWords, ...wordsOf(summary)];
  const pitches = words.join(" ").match(PHONE_PITCH) ?? [];
  const isStuffed = pitches.length >= 3 && new Set(pitches).size >= 2;
  const numbers = phoneNumbersIn([...fresh, summary].join(" "));
  const isRepeated = numbers.length >= 3 * Math.max(1, new Set(numbers).size);
  return isRepeated || (isStuffed && PHONE_NUMBER.test(edit.added))
    ? "Advertises a phone number"
    : null;
};

const spamTitle: Sign = ({ newTitle }) => {
  if (phoneNumbersIn(newTitle).length > 0) return "Has a phone number in its title";
  const words = wordsOf(newTitle);
  if (words.length > 0 && words.every(isMash)) return "Has keyboard mash for a title";
  if (mixedScriptWords(words).length > 0) return "Has look-alike letters in its title";
  // One such word may be the subject of an honest page.
  const goods = spamGoodsIn(newTitle);
  const pitch = advertWords("pitch", words.join(" "));
  const isSelling = goods.length > 0 && goods.length + pitch.length >= 2;
  return isSelling ? `Has a title that reads like an advert: ${quoted([newTitle])}` : null;
};

const lookAlikes: Sign = ({ freshWords }) => {
  const found = mixedScriptWords(freshWords);
  // Some languages are written with a letter or two of another script, so many kinds are needed.
  const borrowed = new Set(found.join("").match(/[^a-z]/g));
  const isDisguise =
    found.length >= 3 && borrowed.size >= 4 && found.length > freshWords.length / 50;
  return isDisguise ? `Disguises words with letters of another script: ${quoted(found)}` : null;
};

const tinyPage: Sign = ({ edit: { added, oldSize, deletes } }) =>
  oldSize === 0 && !deletes && isJunkPage(added)
    ? "Creates a page with next to nothing on it"
    : null;

const heldKey: Sign = ({ freshWords }) => {
  const found = freshWords.filter(
    (word) => /([^\P{L}xX])\1{4}/u.test(word) && !/^[\da-f]+$/.test(word.replace(/^0x/, "")),
  );
  return found.length > freshWords.length / 2
    ? `Looks like a key held down: ${quoted(found)}`
    : null;
};

const SIGNS = [
  blanking,
  overwriting,
  obscenity,
  mash,
  spamLinks,
  programLure,
  phoneSpam,
  spamTitle,
  lookAlikes,
  tinyPage,
  heldKey,
];

/** What is too plain to be weighed: no summary excuses it and no padding dilutes it. */
export function signsIn(parsed: ParsedEdit, domains: LinearModel): string[] {
  return SIGNS.flatMap((sign) => sign(parsed, domains) ?? []);
}
