import type { Anchor, ByteSet } from "./tree.ts";

/** What each instruction does with its operands `a` and `b`. */
export const Op = {
  /** Consumes the byte `a` or `b`. */
  Byte: 0,
  /** Consumes a byte of `set`. */
  Set: 1,
  /** Goes to `a`, and to `b` if that fails. */
  Split: 2,
  Jump: 3,
  Anchor: 4,
  /** Stores the position in register `a`. */
  Mark: 5,
  /** Ends the capture whose three registers (opening, start, end) begin at `a`. */
  Capture: 6,
  /** Leaves a loop for `b` when nothing was consumed since register `a` was marked. */
  LeaveIfEmpty: 7,
  /** Steps back `a` bytes. */
  Back: 8,
  /** Each of these three runs what follows up to its Accept, once, and then goes to `a`. */
  Atomic: 9,
  Look: 10,
  LookNot: 11,
  /** Consumes what the first of `captures` that is set holds; in any case when `a` is 1. */
  Same: 12,
  /** Goes on if any of `captures` is set, or if none is when `a` is 1. */
  HasMatched: 13,
  Accept: 14,
} as const;

/** Every instruction has every field, so that the machine's loop sees one shape. */
export interface Instruction {
  op: (typeof Op)[keyof typeof Op];
  a: number;
  b: number;
  /** A Split's row in the table of states already tried. */
  row: number;
  set: ByteSet | null;
  anchor: Anchor | null;
  captures: number[] | null;
}

/** Holds the position of the last `\K`. */
export const KEEP_REGISTER = 0;

export interface Program {
  code: Instruction[];
  registerCount: number;
  splitCount: number;
  loopRegisters: number[];
  /** When matching depends on captures, a failure at one position may not recur on the next try. */
  readsGroups: boolean;
}
