import { lowerCase } from "./pcre/byte-sets.ts";

/**
 * An index files each rule's literals under a hash of their rarest 8, 4 or 2 bytes, their "gram".
 * It is one buffer whose bytes are read directly, with no parsing, so loading costs nothing per rule.
 */

/** Part of every stored index's key. Raise it when the layout or the reading of a rule changes. */
export const INDEX_FORMAT = 1;

export const GRAM_WIDTHS = [8, 4, 2] as const;
export const MAX_LITERAL_BYTES = 64;
export const ENTRY_WORDS = 3;
/** The filter has 32 bits for each bucket. */
export const FILTER_EXTRA_BITS = 5;
export const STRICT_ONLY = 1 << 30;

const HEADER_WORDS = 5;

export type Sizes = [
  bucketBits: number,
  entries: number,
  rules: number,
  unfiled: number,
  textBytes: number,
];

export interface Tables {
  bucketBits: number;
  /** A bit for each gram hash in use: small enough to stay in the processor's cache. */
  filter: Int32Array;
  /** Where each bucket's entries start, and the last one's end. */
  buckets: Int32Array;
  /** For each literal: its shape (see `packShape`), its hash and its rule. */
  entries: Int32Array;
  /** The rules with no literal to file them under. They run on everything. */
  unfiled: Int32Array;
  /** Each rule's line number, with the STRICT_ONLY flag. */
  lines: Int32Array;
  /** Where each rule starts in `text`, and the last one's end. */
  textStarts: Int32Array;
  text: Uint8Array;
}

function tableWords([bucketBits, entries, rules, unfiled]: Sizes): number[] {
  return [1 << bucketBits, (1 << bucketBits) + 1, entries * ENTRY_WORDS, unfiled, rules, rules + 1];
}

export function allocateIndex(sizes: Sizes): Uint8Array {
  const words = tableWords(sizes).reduce((sum, count) => sum + count, HEADER_WORDS);
  const bytes = new Uint8Array(words * 4 + sizes[4]);
  new Int32Array(bytes.buffer, 0, HEADER_WORDS).set(sizes);
  return bytes;
}

export function tablesOf(index: Uint8Array): Tables {
  const { buffer, byteOffset } = index.byteOffset % 4 === 0 ? index : new Uint8Array(index);
  const sizes = [...new Int32Array(buffer, byteOffset, HEADER_WORDS)] as Sizes;
  const lengths = tableWords(sizes);
  let offset = byteOffset + HEADER_WORDS * 4;
  const nextTable = (): Int32Array => {
    const table = new Int32Array(buffer, offset, lengths.shift());
    offset += table.byteLength;
    return table;
  };
  return {
    bucketBits: sizes[0],
    filter: nextTable(),
    buckets: nextTable(),
    entries: nextTable(),
    unfiled: nextTable(),
    lines: nextTable(),
    textStarts: nextTable(),
    text: new Uint8Array(buffer, offset, sizes[4]),
  };
}

/** `low` holds a gram's last four bytes and `high` the four before. A short gram has its width there. */
export function gramHash(high: number, low: number): number {
  const mixed = Math.imul(high, 0x85ebca6b) ^ low;
  return Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1);
}

/** 16 bits of the gram's hash, how far into the literal the gram ends, and the literal's length. */
export function packShape(hash: number, gramEnd: number, length: number): number {
  return (hash << 16) | (gramEnd << 8) | length;
}

/** FNV-1a, ignoring case. */
export function literalHash(text: string, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ lowerCase(text.charCodeAt(at)), 0x01000193);
  }
  return hash;
}
