import { advertWords, type AdvertKind } from "./advert-words.ts";
import { OBSCENE } from "./lexicon.ts";
import type { Features, LinearModel } from "./linear-model.ts";
import type { ParsedEdit } from "./parse-edit.ts";
import { WORD_CLASSES } from "./text-features.ts";

type Wording = (parsed: ParsedEdit) => string | null;

const LEAST_EFFECT = 0.3;

/** Up to three of them, cut short. Curly quotes in a reason always enclose the visitor's text. */
export function quoted(items: string[]): string {
  const shown = [...new Set(items)].slice(0, 3);
  return shown
    .map((item) => `“${item.slice(0, 60).toWellFormed().replace(/[“”]/g, '"')}”`)
    .join(", ");
}

/** A word may be in several classes. It is quoted under the first, and a class left empty is silent. */
function adds(what: string, wordClass: keyof typeof WORD_CLASSES): Wording {
  const firstClassOf = (word: string): string | undefined =>
    Object.entries(WORD_CLASSES).find(([, belongs]) => belongs(word))?.[0];
  return ({ freshWords }) => {
    const found = [...new Set(freshWords)].filter(
      (word) => firstClassOf(word) === wordClass && !OBSCENE.test(word),
    );
    return found.length > 0 ? `Adds ${what}: ${quoted(found)}` : null;
  };
}

function naming(reason: string, kind: AdvertKind, words: string[]): string | null {
  const found = advertWords(kind, words.join(" "));
  return found.length > 0 ? `${reason}: ${quoted(found)}` : null;
}

/** The signals that mean something to a person. */
const WORDINGS: Record<string, Wording> = {
  anonymous: () => "Made without an account",
  noSummary: () => "Has no summary",
  crudeSummary: () => "Has a crude summary",
  lostBytes: ({ oldSize, newSize }) => `Removes ${oldSize - newSize} of ${oldSize} bytes`,
  replaces: () => "Replaces text with something much shorter",
  shouting: () => "Is mostly in capitals",
  exclaiming: () => "Adds exclamation marks",
  repetitive: () => "Repeats the same words",
  overlongWords: () => "Has very long runs of letters",
  crude: adds("crude words", "crude"),
  profane: adds("words that may offend", "profane"),
  insulting: adds("insults", "insulting"),
  gushing: adds("gushing praise", "gushing"),
  chatty: adds("chat slang", "chatty"),
  schoolyard: adds("words common in pranks", "schoolyard"),
  emotive: adds("emotive words", "emotive"),
  stretched: adds("stretched words", "stretched"),
  manyLinks: ({ newLinks }) => `Links to ${quoted(newLinks.map(({ domain }) => domain))}`,
  worstDomain: () => "A domain's name resembles those on spam blacklists",
  frontPage: () => "Links to a site's front page rather than to a document",
  html: () => "Writes links in raw HTML",
  hidden: () => "Hides a link behind an empty label",
  spamGoods: () => "Names goods typical of spam",
  salesTalk: () => "Uses the language of selling",
  trades: ({ freshWords }) => naming("Is about what spam often sells", "trades", freshWords),
  flattery: ({ freshWords }) =>
    naming("Has praise that would fit any page", "flattery", freshWords),
  sellingLabel: () => "A link's label or address names what spam often sells",
  shortener: () => "Links through a shortener or a file host",
  program: () => "Links to a program on a little-known site",
  forumMarkup: () => "Writes links in the markup of a forum",
  linkOnNewPage: () => "Creates a page that links to a little-known site",
  phone: () => "Gives a phone number",
  mixedScripts: () => "Mixes two scripts in a word",
  overwrites: () => "Replaces much of the page",
  onlyLinks: () => "Adds links and nothing else",
  slippedIn: () => "Slips a link into existing text",
};

/** What raised the odds, the strongest first. */
export function reasonsFor(
  model: LinearModel,
  { signals }: Features,
  parsed: ParsedEdit,
): string[] {
  return Object.entries(signals)
    .map(([name, value]) => ({ name, effect: Math.max(0, value) * (model.signals[name] ?? 0) }))
    .filter(({ effect }) => effect >= LEAST_EFFECT)
    .toSorted((a, b) => b.effect - a.effect)
    .flatMap(({ name }) => WORDINGS[name]?.(parsed) ?? []);
}
