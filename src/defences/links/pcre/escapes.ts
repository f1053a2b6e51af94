import {
  ANY,
  complement,
  ESCAPED_SETS,
  NOT_NEWLINE,
  propertySet,
  VERTICAL_SPACE,
} from "./byte-sets.ts";
import type { Reader } from "./reader.ts";
import { groupName, groupReference } from "./references.ts";
import { choice, PatternError, sequence, type Anchor, type ByteSet, type Node } from "./tree.ts";

const CONTROLS: Record<string, number> = { a: 7, e: 27, f: 12, n: 10, r: 13, t: 9 };
const ANCHORS: Record<string, Anchor> = {
  A: "start",
  G: "search-start",
  Z: "end-or-last-newline",
  z: "end",
  b: "boundary",
  B: "no-boundary",
};

export function literal(reader: Reader, byte: number): Node {
  return { type: "byte", byte, caseless: reader.options.has("i") };
}

export function backreference(reader: Reader, to: string | number): Node {
  return { type: "backreference", to, caseless: reader.options.has("i") };
}

function byteOf(digits: string | undefined, radix: number): number {
  const byte = parseInt(digits || "0", radix);
  if (byte <= 0xff) return byte;
  throw new PatternError("A character code is above 255. Type the character itself.");
}

function property(reader: Reader, negated: boolean): ByteSet {
  const [, caret, name, letter] = reader.expect(
    /\{(\^?)([^}]*)\}|([A-Za-z])/y,
    "\\p needs a property, as in \\p{L}.",
  );
  const set = propertySet(name ?? letter ?? "");
  return negated === Boolean(caret) ? set : complement(set);
}

/** After a backslash: the escapes that mean the same inside and outside a class. */
export function readCharacterEscape(reader: Reader): number | ByteSet {
  const octal = reader.match(/[0-7]{1,3}/y);
  if (octal) return byteOf(octal[0], 8);
  if (reader.done) throw new PatternError("The rule ends in a backslash.");
  const letter = reader.next();
  if (!/[A-Za-z]/.test(letter)) return letter.charCodeAt(0);
  switch (letter) {
    case "x": {
      const hex = /\{([\da-f]+)\}|(?!\{)([\da-f]{0,2})/iy;
      const [, long, short] = reader.expect(hex, "\\x{ needs hex digits and a closing brace.");
      return byteOf(long ?? short, 16);
    }
    case "o":
      return byteOf(reader.expect(/\{([0-7]+)\}/y, "\\o needs octal digits in braces.")[1], 8);
    case "c": {
      const [control] = reader.expect(/[ -~]/y, "\\c needs an ASCII character after it.");
      return control.toUpperCase().charCodeAt(0) ^ 0x40;
    }
    case "p":
    case "P":
      return property(reader, letter === "P");
  }
  const known = CONTROLS[letter] ?? ESCAPED_SETS.get(letter);
  if (known) return known;
  throw new PatternError(`\\${letter} has no meaning here. Remove the backslash, or write \\b.`);
}

function crlfOr(set: ByteSet): Node {
  const crlf = [13, 10].map((byte): Node => ({ type: "byte", byte, caseless: false }));
  return { type: "atomic", body: choice([sequence(...crlf), { type: "set", set }]) };
}

/** `\12` is octal unless the pattern has opened that many groups. */
function readNumberedReference(reader: Reader): Node | null {
  const start = reader.at;
  const digits = reader.match(/[1-9]\d*/y)?.[0];
  if (!digits) return null;
  const group = Number(digits);
  if (group < 10 || /^[89]/.test(digits) || group <= reader.lastGroup) {
    return backreference(reader, group);
  }
  reader.at = start;
  return null;
}

function readReference(reader: Reader): Node | null {
  if (reader.take("k")) {
    const [name] = reader.expect(/<\w*>|'\w*'|\{\w*\}/y, "\\k needs a name, as in \\k<name>.");
    return backreference(reader, groupName(name.slice(1, -1)));
  }
  if (!reader.take("g")) return readNumberedReference(reader);
  const [target] = reader.expect(
    /[+-]?\d+|\{[\w+-]*\}|<[\w+-]*>|'[\w+-]*'/y,
    "\\g needs a group, as in \\g{-1}.",
  );
  const to = groupReference(reader, target.replace(/[{}<>']/g, ""));
  return /^[<']/.test(target) ? { type: "call", to } : backreference(reader, to);
}

/** After a backslash outside a class. */
export function readEscape(reader: Reader): Node {
  const anchor = ANCHORS[reader.peek()];
  if (anchor) {
    reader.next();
    return { type: "anchor", anchor };
  }
  if (reader.take("K")) return { type: "keep" };
  if (reader.take("C")) return { type: "set", set: ANY };
  if (reader.take("R")) return crlfOr(VERTICAL_SPACE);
  if (reader.take("X")) return crlfOr(ANY);
  if (reader.match(/N(?!\{(?!\d+(,\d*)?\}))/y)) return { type: "set", set: NOT_NEWLINE };
  const reference = readReference(reader);
  if (reference) return reference;
  const escaped = readCharacterEscape(reader);
  return typeof escaped === "number" ? literal(reader, escaped) : { type: "set", set: escaped };
}
