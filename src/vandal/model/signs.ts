import { isMash } from "./keyboard-mash.ts";
import { OBSCENE } from "./lexicon.ts";
import { spamGoodsIn } from "./link-features.ts";
import { quoted } from "./reasons.ts";
import { wordsOf, type Reading } from "./reading.ts";

/**
 * Signs are too plain to be weighed against anything: no summary excuses one and no padding
 * dilutes one. Each gives its reason, or null.
 */
type Sign = (reading: Reading) => string | null;

const blanking: Sign = ({ edit, oldSize, newSize }) => {
  if (edit.deletes || edit.removed.trim() === "") return null;
  const untouched = newSize - edit.added.length;
  if (edit.added.trim() === "" && untouched <= 2) return "Blanks the page";
  if (oldSize < 300 || newSize > oldSize / 10) return null;
  return `Removes ${Math.floor(100 - (100 * newSize) / oldSize)}% of the page`;
};

const obscenity: Sign = ({ freshWords, codeWords, summary }) => {
  const found = [...freshWords, ...codeWords, ...wordsOf(summary)].filter((w) => OBSCENE.test(w));
  return found.length > 0 ? `Uses obscene words: ${quoted(found)}` : null;
};

const mash: Sign = ({ freshWords }) => {
  const found = freshWords.filter(isMash);
  return found.join("").length >= 12 ? `Looks like keyboard mash: ${quoted(found)}` : null;
};

const spamLinks: Sign = ({ newLinks }) => {
  const goods = spamGoodsIn(newLinks.map(({ label, domain }) => `${label} ${domain}`).join(" "));
  return goods.length > 0 ? `Links to typical spam goods: ${quoted(goods)}` : null;
};

export function signsIn(reading: Reading): string[] {
  return [blanking, obscenity, mash, spamLinks].flatMap((sign) => sign(reading) ?? []);
}
