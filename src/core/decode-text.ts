import { guessEncoding } from "./guess-encoding.ts";

/** A file that is neither UTF-8 nor UTF-16 does not say what it is, so its encoding is a guess. */
export interface Guess {
  encoding: string;
  /** The first line that is not UTF-8, from 1. */
  line: number;
  /** Tells the file's owner of the guess. */
  message: string;
}

export interface Decoded {
  text: string;
  guess: Guess | null;
}

function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no mark, mostly-ASCII UTF-16 shows as a zero in every other byte.
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return "utf-16le";
  return zeros(0) > sample.length / 4 ? "utf-16be" : null;
}

const utf8 = new TextDecoder("utf-8", { fatal: true });

function asUtf8(bytes: Uint8Array): string | null {
  try {
    return utf8.decode(bytes);
  } catch {
    return null;
  }
}

function linesOf(bytes: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    lines.push(bytes.subarray(start, end));
  }
  return lines;
}

/** Line by line, so that one line pasted from an old editor does not garble the UTF-8 around it. */
function decodeLegacy(bytes: Uint8Array): Decoded {
  const lines = linesOf(bytes);
  const texts = lines.map(asUtf8);
  const legacyLines = lines.filter((_, index) => texts[index] === null);
  const { name, script } = guessEncoding(legacyLines);
  // A short line of Chinese, Japanese or Korean can be valid UTF-8 by chance, and then reads as
  // letters below U+0800. In a file that is mostly not UTF-8, that is the likelier story.
  const byChance = (text: string): boolean =>
    script === "double-byte" && /[^\0-\x7f]/.test(text) && !/[^\0-\u07ff]/.test(text);
  const isMixed =
    texts.filter((text) => text && /[^\0-\x7f]/.test(text)).length > legacyLines.length;
  const legacy = new TextDecoder(name);
  const text = texts
    .map((line, index) =>
      line === null || (!isMixed && byChance(line)) ? legacy.decode(lines[index]) : line,
    )
    .join("");
  const message = `The text is not UTF-8, and was read as ${name}. If any letters look wrong, save the file as UTF-8.`;
  return { text, guess: { encoding: name, line: texts.indexOf(null) + 1, message } };
}

/** Reads a user's file as UTF-8, UTF-16 or else its likeliest encoding. Drops a byte-order mark. */
export function decodeFile(bytes: Uint8Array): Decoded {
  const order = utf16Order(bytes);
  const text = order ? new TextDecoder(order).decode(bytes) : asUtf8(bytes);
  return text === null ? decodeLegacy(bytes) : { text, guess: null };
}

/** For a reader that has nobody to tell of a guess. */
export function decodeText(bytes: Uint8Array): string {
  return decodeFile(bytes).text;
}

export function unixNewlines(text: string): string {
  return text.replace(/\r\n?/g, "\n");
}
