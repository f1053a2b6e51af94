import {
  allocateIndex,
  ENTRY_WORDS,
  FILTER_EXTRA_BITS,
  GRAM_WIDTHS,
  gramHash,
  literalHash,
  MAX_LITERAL_BYTES,
  packShape,
  STRICT_ONLY,
  tablesOf,
  type Tables,
} from "./index-format.ts";
import type { Rule } from "./list.ts";

interface Entry {
  rule: number;
  literal: string;
  /** The hash of the gram that the literal is filed under. */
  hash: number;
  gramEnd: number;
}

/** Visits the widest grams that fit in the literal. */
function forEachGram(literal: string, visit: (hash: number, end: number) => void): void {
  const width = GRAM_WIDTHS.find((bytes) => bytes <= literal.length) ?? 0;
  let high = 0;
  let low = 0;
  for (let end = 1; end <= literal.length; end++) {
    high = (high << 8) | (low >>> 24);
    low = (low << 8) | literal.charCodeAt(end - 1);
    if (end < width) continue;
    visit(gramHash(width === 8 ? high : width, width === 2 ? low & 0xffff : low), end);
  }
}

function chooseRarestGrams(entries: Entry[], bits: number): void {
  const counts = new Uint32Array(1 << bits);
  for (const { literal } of entries) {
    forEachGram(literal, (hash) => counts[hash >>> (32 - bits)]!++);
  }
  for (const entry of entries) {
    let least = Infinity;
    forEachGram(entry.literal, (hash, end) => {
      const count = counts[hash >>> (32 - bits)]!;
      // On a tie the later gram wins: a word with the start of its ending is rarer than the word.
      if (count > least) return;
      least = count;
      entry.hash = hash;
      entry.gramEnd = end;
    });
  }
}

function fileEntries(tables: Tables, entries: Entry[]): void {
  const { bucketBits, buckets, filter } = tables;
  const shift = 32 - bucketBits;
  for (const { hash } of entries) buckets[hash >>> shift]!++;
  for (let bucket = 1; bucket < buckets.length; bucket++) buckets[bucket]! += buckets[bucket - 1]!;
  // Each bucket now points at its end. Filling it backwards leaves it pointing at its start.
  for (const { rule, literal, hash, gramEnd } of entries) {
    const slot = --buckets[hash >>> shift]! * ENTRY_WORDS;
    tables.entries[slot] = packShape(hash, gramEnd, literal.length);
    tables.entries[slot + 1] = literalHash(literal, 0, literal.length);
    tables.entries[slot + 2] = rule;
    filter[hash >>> shift]! |= 1 << (hash >>> (shift - FILTER_EXTRA_BITS));
  }
}

function fileRules(tables: Tables, rules: Rule[], text: Uint8Array): void {
  tables.text.set(text);
  rules.forEach(({ line, strictOnly }, rule) => {
    tables.lines[rule] = strictOnly ? line | STRICT_ONLY : line;
    tables.textStarts[rule + 1] = text.indexOf(10, tables.textStarts[rule]) + 1;
  });
}

export function buildIndex(rules: Rule[]): Uint8Array {
  const entries: Entry[] = [];
  const unfiled: number[] = [];
  rules.forEach(({ literals }, rule) => {
    if (literals.some((literal) => literal.length < 2)) unfiled.push(rule);
    else {
      for (const literal of literals) {
        entries.push({ rule, literal: literal.slice(0, MAX_LITERAL_BYTES), hash: 0, gramEnd: 0 });
      }
    }
  });

  const text = new TextEncoder().encode(rules.map((rule) => `${rule.text}\n`).join(""));
  const bucketBits = Math.max(4, Math.ceil(Math.log2(entries.length + 1)));
  chooseRarestGrams(entries, bucketBits + 4);
  const index = allocateIndex([
    bucketBits,
    entries.length,
    rules.length,
    unfiled.length,
    text.length,
  ]);
  const tables = tablesOf(index);
  tables.unfiled.set(unfiled);
  fileEntries(tables, entries);
  fileRules(tables, rules, text);
  return index;
}
