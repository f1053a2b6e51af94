/** The ways in which a person could read a text, so that no disguise hides a phrase. */
import { decodeHTMLStrict } from "entities";
import unhomoglyph from "unhomoglyph";
import { lowerCaseText, visibleText } from "./text-rule.ts";

const WORD = /[\p{L}\p{M}\p{N}\p{So}]+/gu;
const MARKS = /\p{M}/gu;
const NOT_ASCII = /[^\0-\x7f]/;
const INLINE_MARKUP = /<!--[^<>]*-->|<\/?[a-z]+(?:\s[^<>]*)?>|[*~`\\]|\b_+|_+\b/gi;
const LINE_BREAKS = /<br\s*\/?>|\n[ \t]*>[> \t]*/gi;
// What a link shows is its label.
const LINK_MARKUP = /\]\([^()[\]\n]{0,500}\)|\[\[[^[\]|\n]{1,300}\||[[\]]/g;
// Letters on a black disc or square, and those of flags, which normalising leaves as they are.
const BOXED_LETTERS = /[\u{1f150}-\u{1f169}\u{1f170}-\u{1f189}\u{1f1e6}-\u{1f1ff}]/gu;
const WORDS_REMEMBERED = 5000;
const LATIN = "abcdefghijklmnopqrstuvwxyz";
const SMALL_CAPITALS = "ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘꞯʀꜱᴛᴜᴠᴡxʏᴢ";

interface Alphabet {
  /** Finds a letter that belongs to it. */
  own: RegExp;
  /** Its letters in lower case, by the shapes that Unicode's table of confusables gives them. */
  letters: Map<string, string>;
  /** Words that have been spelled in it before. */
  spelled: Map<string, string>;
}

function alphabet(own: RegExp, letters: string, more: [string, string][] = []): Alphabet {
  const shapes = Array.from(letters).flatMap((letter): [string, string][] => [
    [unhomoglyph(letter), letter],
    [unhomoglyph(letter.toUpperCase()), letter],
  ]);
  return { own, letters: new Map([...more, ...shapes]), spelled: new Map() };
}

const latin = alphabet(
  /[a-z]/i,
  LATIN,
  Array.from(SMALL_CAPITALS, (small, at) => [unhomoglyph(small), LATIN.charAt(at)]),
);
latin.letters.set("ĸ", "k");
const OTHER_ALPHABETS = [
  alphabet(/[а-яёіїєґ]/i, "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ", [
    ["k", "к"],
    ["rn", "м"],
    ["u", "и"],
  ]),
  alphabet(/[α-ωά-ώ]/i, "αβγδεζηθικλμνξοπρστυφχψω"),
];

function letterFor({ own, letters }: Alphabet, character: string): string {
  if (own.test(character) || /\d/.test(character)) return character;
  const shape = unhomoglyph(character).replace(MARKS, "");
  // The table gives every upright stroke the shape of `l`, but a capital one is read as `I`.
  const isCapitalI = shape === "l" && letters === latin.letters && /\p{Lu}/u.test(character);
  return isCapitalI ? "i" : (letters.get(shape) ?? character);
}

/** Russian `вет` resembles `BET` only in small capitals, which nobody would read it as. */
function passesForLatin(character: string): boolean {
  return SMALL_CAPITALS.includes(character) || !NOT_ASCII.test(unhomoglyph(character));
}

/** A foreign word stays as it is, unless it mixes in the alphabet or looks wholly Latin. */
function respell(target: Alphabet, word: string): string {
  const characters = Array.from(word);
  if (!target.own.test(word) && !(target === latin && characters.every(passesForLatin)))
    return word;
  return characters.map((character) => letterFor(target, character)).join("");
}

function spelledIn(target: Alphabet, text: string): string {
  const { spelled } = target;
  if (spelled.size > WORDS_REMEMBERED) spelled.clear();
  return text.replace(WORD, (word) => {
    if (!NOT_ASCII.test(word)) return word;
    if (!spelled.has(word)) spelled.set(word, respell(target, word));
    return spelled.get(word) ?? word;
  });
}

/** `CASIN0`, `v1agra` and `ciaIis`. A word with other digits is more likely a code. */
function withStrokesAs(stroke: "i" | "l", text: string): string {
  return text.replace(/\b[a-z01]{4,30}\b/gi, (word) =>
    /[01]|[a-z]I/.test(word) && word.replace(/\d/g, "").length * 2 > word.length
      ? word.replace(/1|(?<=[a-z])I/g, stroke).replaceAll("0", "o")
      : word,
  );
}

function asRendered(text: string): string {
  // DokuWiki's rules expect a scheme, which it puts before a bare `www.` too.
  const bare = text.replace(INLINE_MARKUP, "").replace(/(?<![\w/.@-])www\./gi, "http://$&");
  return visibleText(decodeHTMLStrict(bare)).replace(BOXED_LETTERS, unboxed);
}

function unboxed(letter: string): string {
  const code = letter.codePointAt(0) ?? 0;
  return LATIN.charAt((code - (code >= 0x1f1e6 ? 0x1f1e6 : 0x1f150)) % 32);
}

function lookAlikesOf(text: string): string[] {
  if (!NOT_ASCII.test(text)) return [withStrokesAs("i", text), withStrokesAs("l", text)];
  const unaccented = text.normalize("NFD").replace(MARKS, "").normalize("NFC");
  const inLatin = spelledIn(latin, unaccented);
  return [
    spelledIn(latin, text),
    withStrokesAs("i", inLatin),
    withStrokesAs("l", inLatin),
    ...OTHER_ALPHABETS.filter(({ own }) => own.test(text)).map((other) =>
      spelledIn(other, text.replace(MARKS, "")),
    ),
  ];
}

/** Each is in lower case, with single spaces. `text` has been through `visibleText`. */
export function readingsOf(text: string): string[] {
  const asShown = text.replace(LINE_BREAKS, " ").replace(LINK_MARKUP, "");
  const rendered = [...new Set([text, asShown])].map(asRendered);
  const readings = new Set([text, ...rendered, ...rendered.flatMap(lookAlikesOf)]);
  const plain = [...readings].map((reading) =>
    lowerCaseText(reading)
      .replace(/[\s\u2800]+/g, " ")
      .trim(),
  );
  return [...new Set(plain)];
}
