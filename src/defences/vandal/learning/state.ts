import { deflateSync, inflateSync } from "node:zlib";
import type { Marks } from "./marks.ts";

/** All that one wiki has learned: numbers in arrays of fixed size, found by hashes. */
export interface Learned {
  /** The memory behind all the rest, which is what is stored. */
  bytes: Uint8Array;
  /** Each feature's weight from moderators' verdicts, in units of `WEIGHT_UNIT`. */
  weights: Int16Array;
  /** The same from edits that merely stood. They are apart so that their effect can be capped. */
  stoodWeights: Int16Array;
  /** Each feature's sum of squared errors. A feature that has been corrected often moves less. */
  errors: Uint16Array;
  /** Sites and editors of good edits. */
  known: Marks;
  /** Sites and editors of edits that a moderator undid, each with how many times. */
  undone: Marks;
  /** Fingerprints of the text of those edits. */
  undoneText: Marks;
  /** Sites and fingerprints of edits that only a stranger undid. */
  doubted: Marks;
}

export const SLOTS = 22_000;
export const WEIGHT_UNIT = 1 / 2048;

// Change it whenever the layout or the meaning of a hash changes.
const FORMAT = "1:";
const TABLES = { known: 12_288, undone: 3072, undoneText: 6144, doubted: 512 };
const BYTES = 6 * SLOTS + 4 * Object.values(TABLES).reduce((sum, size) => sum + size);

export function emptyLearned(): Learned {
  const buffer = new ArrayBuffer(BYTES);
  let used = 6 * SLOTS;
  const table = (size: number): Marks => {
    used += 4 * size;
    return new Uint32Array(buffer, used - 4 * size, size);
  };
  return {
    bytes: new Uint8Array(buffer),
    weights: new Int16Array(buffer, 0, SLOTS),
    stoodWeights: new Int16Array(buffer, 2 * SLOTS, SLOTS),
    errors: new Uint16Array(buffer, 4 * SLOTS, SLOTS),
    known: table(TABLES.known),
    undone: table(TABLES.undone),
    undoneText: table(TABLES.undoneText),
    doubted: table(TABLES.doubted),
  };
}

/** Under 300 KB however much was learned. Compressing keeps a young wiki's small, and adds a checksum. */
export function encodeLearned({ bytes }: Learned): string {
  return FORMAT + deflateSync(bytes, { level: 1 }).toString("base64");
}

/** Null if the text is damaged or of another format. */
export function decodeLearned(text: string): Learned | null {
  if (!text.startsWith(FORMAT)) return null;
  try {
    const packed = Buffer.from(text.slice(FORMAT.length), "base64");
    const bytes = inflateSync(packed, { maxOutputLength: BYTES });
    if (bytes.length !== BYTES) return null;
    const learned = emptyLearned();
    learned.bytes.set(bytes);
    return learned;
  } catch {
    return null;
  }
}
