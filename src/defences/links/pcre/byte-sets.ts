import { PatternError, type ByteSet } from "./tree.ts";

function setOf(member: RegExp): ByteSet {
  const set = new Uint8Array(256);
  for (let byte = 0; byte < 256; byte++) set[byte] = Number(member.test(String.fromCharCode(byte)));
  return set;
}

export function complement(set: ByteSet): ByteSet {
  return set.map((member) => 1 - member);
}

export const ANY = new Uint8Array(256).fill(1);
export const NOT_NEWLINE = setOf(/[^\n]/);
export const WORD = setOf(/\w/);
export const VERTICAL_SPACE = setOf(/[\n-\r\x85]/);
const DIGIT = setOf(/\d/);
const SPACE = setOf(/[\t-\r ]/);
const HORIZONTAL_SPACE = setOf(/[\t \xa0]/);

export const ESCAPED_SETS = new Map<string, ByteSet>(
  Object.entries({ d: DIGIT, s: SPACE, w: WORD, h: HORIZONTAL_SPACE, v: VERTICAL_SPACE }).flatMap(
    ([letter, set]) => [
      [letter, set],
      [letter.toUpperCase(), complement(set)],
    ],
  ),
);

const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: /[a-zA-Z\d]/,
    alpha: /[a-zA-Z]/,
    ascii: /[\0-\x7f]/,
    blank: /[\t ]/,
    cntrl: /[\0-\x1f\x7f]/,
    digit: /\d/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: /[!-/:-@[-`{-~]/,
    space: /[\t-\r ]/,
    upper: /[A-Z]/,
    word: /\w/,
    xdigit: /[\da-fA-F]/,
  }),
);

export function posixSet(name: string, caseless: boolean): ByteSet {
  const member = POSIX_CLASSES.get(caseless && /^(upper|lower)$/.test(name) ? "alpha" : name);
  if (!member) throw new PatternError(`[:${name}:] is not a POSIX class.`);
  return setOf(member);
}

const PCRE_PROPERTIES = new Map(
  Object.entries({
    any: /[^]/,
    "l&": /\p{LC}/u,
    lc: /\p{LC}/u,
    xan: /[\p{L}\p{N}]/u,
    xsp: /[\p{Z}\t-\r\x85]/u,
    xps: /[\p{Z}\t-\r\x85]/u,
    xwd: /[\p{L}\p{N}_]/u,
    xuc: /[$@`\xa0-\xff]/,
  }),
);

/** A Unicode category or script. Over bytes, PCRE reads each byte as a Latin-1 character. */
export function propertySet(name: string): ByteSet {
  const loose = name.replace(/[\s_-]/g, "").toLowerCase();
  const own = PCRE_PROPERTIES.get(loose);
  if (own) return setOf(own);
  const proper = loose.replace(/^[a-z](?=[a-z]*$)/, (initial) => initial.toUpperCase());
  try {
    return setOf(new RegExp(`\\p{${proper.length <= 2 ? "gc" : "sc"}=${proper}}`, "u"));
  } catch {
    throw new PatternError(`\\p{${name}} is not a Unicode category or script.`);
  }
}

/** The other case of an ASCII letter; any other byte is its own. */
export function otherCase(byte: number): number {
  const lower = byte | 0x20;
  return lower >= 0x61 && lower <= 0x7a ? byte ^ 0x20 : byte;
}

export function lowerCase(byte: number): number {
  return byte >= 0x41 && byte <= 0x5a ? byte | 0x20 : byte;
}
