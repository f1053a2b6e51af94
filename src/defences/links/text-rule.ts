/** The matcher works on bytes and knows only ASCII's case. This adapts a phrase's rule to that. */
import { PatternError } from "./pcre/tree.ts";

const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cf}\0-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]/gu;
const ACCENT_STACK = /([\p{M}\uff9e\uff9f]{8})[\p{M}\uff9e\uff9f]+/gu;
const NOT_ASCII = /[^\0-\x7f]/;
const MAX_CLASS_MEMBERS = 300;

// Python and PCRE write a character's code in these ways.
const CODE = /\\u([\da-f]{4})|\\x\{([\da-f]{3,5})\}|\\[^]/gi;
const TOKEN = /\\Q.*?(?:\\E|$)|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\\?./gsu;
const CLASS_ITEM = /\[:\w+:\]|(\\?.)(?:-(\\?.))?/gsu;

// The letters of the Latin, Greek, Cyrillic, Hebrew and Arabic alphabets take two bytes.
const LETTER = String.raw`\w|[\xc3-\xdf][\x80-\xbf]`;
const WIDENED: Record<string, string> = {
  "\\w": `(?:${LETTER})`,
  "\\b": `(?:(?<!${LETTER})(?=${LETTER})|(?<=${LETTER})(?!${LETTER}))`,
  ".": String.raw`(?:[^\x80-\xbf][\x80-\xbf]*+)`,
};

/** Without invisible characters, and with bold, full-width and such letters made ordinary. */
export function visibleText(text: string): string {
  if (!/[^\t\n -~]/.test(text)) return text;
  // Normalising takes quadratic time on a tall stack of accents.
  return text.replace(INVISIBLE, "").replace(ACCENT_STACK, "$1").normalize("NFKC");
}

export function lowerCaseText(text: string): string {
  return text.replaceAll("İ", "i").toLowerCase().replaceAll("ς", "σ");
}

function literal(text: string): string {
  return lowerCaseText(visibleText(text)).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

function charactersBetween(first: string, last: string): string[] {
  const [from = 0, to = 0] = [first, last].map((end) => end.replace(/^\\/, "").codePointAt(0));
  if (to < from) throw new PatternError("A range in [ ] runs backwards.");
  if (to - from > MAX_CLASS_MEMBERS) {
    throw new PatternError(`A range in [ ] can span ${MAX_CLASS_MEMBERS} characters at most.`);
  }
  return Array.from({ length: to - from + 1 }, (_, step) => String.fromCodePoint(from + step));
}

/** A class of bytes cannot hold a character of several, so each becomes an alternative. */
function classAsChoice(token: string): string {
  const negated = token.startsWith("[^");
  const choices = new Set<string>();
  for (const [item, first = "", last = first] of token
    .slice(negated ? 2 : 1, -1)
    .matchAll(CLASS_ITEM)) {
    if (!NOT_ASCII.test(item)) choices.add(`[${item.replace(/^\^/, "\\^")}]`);
    else for (const character of charactersBetween(first, last)) choices.add(literal(character));
  }
  choices.delete("");
  const any = [...choices].join("|") || "(*FAIL)";
  return negated ? `(?:(?!${any})${WIDENED["."]})` : `(?:${any})`;
}

/** A rule in plain ASCII keeps its meaning. In any other, `.`, `\w`, `\b` and `[ ]` take whole letters. */
export function textPattern(rule: string): string {
  const spelled = rule
    .replace(CODE, (escape, short?: string, long?: string) => {
      const digits = short ?? long;
      return digits ? literal(String.fromCodePoint(parseInt(digits, 16))) : escape;
    })
    .replace(/\s+/g, " ")
    .normalize("NFC");
  if (!NOT_ASCII.test(spelled)) return spelled;
  return spelled.replace(TOKEN, (token) => {
    if (!NOT_ASCII.test(token)) return WIDENED[token] ?? token;
    if (token.startsWith("[")) return classAsChoice(token);
    if (token.startsWith("\\Q")) return literal(token.replace(/^\\Q|\\E$/g, ""));
    return `(?:${literal(token.replace(/^\\/, ""))})`;
  });
}
