import type { Budget } from "./budget.ts";
import { decodeBytes } from "./byte-string.ts";
import {
  ENTRY_WORDS,
  FILTER_EXTRA_BITS,
  gramHash,
  literalHash,
  STRICT_ONLY,
  tablesOf,
  type Tables,
} from "./index-format.ts";
import { lowerCase } from "./pcre/byte-sets.ts";
import { cluesTo, type Clue } from "./pcre/clues.ts";
import { compilePattern } from "./pcre/compile.ts";
import type { Program } from "./pcre/program.ts";
import { parseRule, type RuleKind } from "./rule.ts";

const MAX_KEPT_INSTRUCTIONS = 200_000;
const STEPS_TO_COMPILE_A_BYTE = 30;

export interface CompiledRule {
  rule: string;
  line: number;
  strictOnly: boolean;
  program: Program;
  /** Texts that a match must contain, besides the one that the rule is filed under. */
  otherClues: Clue[];
}

/** Finds the few rules that could match a text, and compiles each when it is first needed. */
export class RuleIndex {
  private readonly tables: Tables;
  private readonly kind: RuleKind;
  private readonly compiled = new Map<number, CompiledRule>();
  private keptInstructions = 0;

  constructor(index: Uint8Array, kind: RuleKind = "link") {
    this.kind = kind;
    this.tables = tablesOf(index);
  }

  /** Rule numbers in the order of the list. Every rule that matches the byte string is among them. */
  candidates(text: string, budget: Budget): number[] {
    const { filter, bucketBits, unfiled } = this.tables;
    const shift = 32 - bucketBits;
    const bitShift = shift - FILTER_EXTRA_BITS;
    const found: number[] = [];
    budget.spend(text.length >> 1);
    let high = 0;
    let low = 0;
    // A check spends most of its time here, so the three gram widths are written out.
    for (let end = 1; end <= text.length; end++) {
      high = (high << 8) | (low >>> 24);
      low = (low << 8) | lowerCase(text.charCodeAt(end - 1));
      const eight = gramHash(high, low);
      const four = gramHash(4, low);
      const two = gramHash(2, low & 0xffff);
      if ((filter[eight >>> shift]! >>> (eight >>> bitShift)) & 1) {
        this.collect(eight, text, end, found, budget);
      }
      if ((filter[four >>> shift]! >>> (four >>> bitShift)) & 1) {
        this.collect(four, text, end, found, budget);
      }
      if ((filter[two >>> shift]! >>> (two >>> bitShift)) & 1) {
        this.collect(two, text, end, found, budget);
      }
    }
    if (unfiled.length === 0 && found.length < 2) return found;
    budget.spend(unfiled.length * 4);
    return [...new Set([...unfiled, ...found])].sort((one, other) => one - other);
  }

  /** Adds the rules with a literal that lies around the gram ending at `end`. */
  private collect(hash: number, text: string, end: number, found: number[], budget: Budget): void {
    const { buckets, entries, bucketBits } = this.tables;
    const bucket = hash >>> (32 - bucketBits);
    const last = buckets[bucket + 1]! * ENTRY_WORDS;
    for (let slot = buckets[bucket]! * ENTRY_WORDS; slot < last; slot += ENTRY_WORDS) {
      const shape = entries[slot]!;
      if (shape >>> 16 !== (hash & 0xffff)) continue;
      const start = end - ((shape >>> 8) & 0xff);
      const length = shape & 0xff;
      budget.spend(length);
      if (start < 0 || start + length > text.length) continue;
      if (literalHash(text, start, start + length) === entries[slot + 1]) {
        found.push(entries[slot + 2]!);
      }
    }
  }

  rule(number: number, budget: Budget): CompiledRule {
    const known = this.compiled.get(number);
    if (known) return known;
    const { text, textStarts, lines } = this.tables;
    const bytes = text.subarray(textStarts[number], textStarts[number + 1]! - 1);
    const rule = decodeBytes(bytes);
    const pattern = parseRule(rule, this.kind);
    const program = compilePattern(pattern);
    const otherClues = cluesTo(pattern.root).slice(1);
    const line = lines[number]!;
    const compiled = {
      rule,
      line: line & ~STRICT_ONLY,
      strictOnly: line >= STRICT_ONLY,
      program,
      otherClues,
    };
    if (this.keptInstructions > MAX_KEPT_INSTRUCTIONS) {
      this.compiled.clear();
      this.keptInstructions = 0;
    }
    this.compiled.set(number, compiled);
    this.keptInstructions += program.code.length;
    budget.spend(Math.max(bytes.length, program.code.length) * STEPS_TO_COMPILE_A_BYTE);
    return compiled;
  }
}
