import { complement, otherCase, posixSet } from "./byte-sets.ts";
import { readCharacterEscape } from "./escapes.ts";
import type { Reader } from "./reader.ts";
import { PatternError, type ByteSet, type Node } from "./tree.ts";

// What follows the "[" of [:name:], [.name.] or [=name=], as PCRE recognises them.
const POSIX_ITEM = /([:.=])((?:\\[\]\\]|(?!\[\1|\\[\]\\])[^\]])*?)\1\]/y;
const BAD_RANGE = "A range in [ ] must run between two characters. Put a literal - last.";

function skipInert(reader: Reader): void {
  reader.skipInert(reader.options.has("X") ? /[ \t]/y : null);
}

function readPosixClass(reader: Reader): ByteSet | null {
  const [, mark, name = ""] = reader.match(POSIX_ITEM) ?? [];
  if (!mark) return null;
  if (mark !== ":") throw new PatternError("PCRE has no POSIX collating elements.");
  const set = posixSet(name.replace(/^\^/, ""), reader.options.has("i"));
  return name.startsWith("^") ? complement(set) : set;
}

function readMember(reader: Reader): number | ByteSet {
  if (reader.done) throw new PatternError("A [ is never closed.");
  const character = reader.next();
  if (reader.quoting) return character.charCodeAt(0);
  if (character === "[") return readPosixClass(reader) ?? character.charCodeAt(0);
  if (character !== "\\") return character.charCodeAt(0);
  if (reader.take("b")) return 8;
  return reader.take("g") ? "g".charCodeAt(0) : readCharacterEscape(reader);
}

function atClose(reader: Reader): boolean {
  skipInert(reader);
  return !reader.quoting && reader.peek() === "]";
}

function addRange(reader: Reader, set: ByteSet, first: number, last: number): void {
  if (last < first) throw new PatternError("A range in [ ] runs backwards.");
  for (let byte = first; byte <= last; byte++) {
    set[byte] = 1;
    if (reader.options.has("i")) set[otherCase(byte)] = 1;
  }
}

function readItem(reader: Reader, set: ByteSet): void {
  const first = readMember(reader);
  if (typeof first !== "number") {
    if (reader.match(/-[^\]]/y)) throw new PatternError(BAD_RANGE);
    first.forEach((member, byte) => member && (set[byte] = 1));
    return;
  }
  addRange(reader, set, first, first);
  skipInert(reader);
  if (reader.quoting || !reader.take("-")) return;
  if (atClose(reader)) {
    set["-".charCodeAt(0)] = 1;
    return;
  }
  const last = readMember(reader);
  if (typeof last !== "number") throw new PatternError(BAD_RANGE);
  addRange(reader, set, first, last);
}

/** After the opening bracket. */
export function readClass(reader: Reader): Node {
  if (reader.match(POSIX_ITEM)) {
    throw new PatternError("A POSIX class needs two pairs of brackets, as in [[:digit:]].");
  }
  skipInert(reader);
  const negated = !reader.quoting && reader.take("^");
  skipInert(reader);
  const set = new Uint8Array(256);
  // The first item may be a "]".
  do readItem(reader, set);
  while (!atClose(reader));
  reader.next();
  return { type: "set", set: negated ? complement(set) : set };
}
