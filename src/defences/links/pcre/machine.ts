import { OutOfTime, type Budget } from "../budget.ts";
import { lowerCase, WORD } from "./byte-sets.ts";
import { KEEP_REGISTER, Op, type Instruction, type Program } from "./program.ts";
import type { Anchor } from "./tree.ts";

export const NO_MATCH = -1;
const NEWLINE = 10;
const STEPS_BETWEEN_CHECKS = 2048;
const MAX_TRIED_BITS = 1 << 25;

export interface Subject {
  /** One character for each byte. */
  text: string;
  /** Where `\G` holds. */
  from: number;
  /** A second place where `$` holds, or -1. */
  hostEnd: number;
}

/**
 * Runs one program on one subject by backtracking, as PCRE does, and pays for each step.
 * Once a search proves slow it remembers the states that failed, so that `(a+)+$` takes linear time.
 */
export class Machine {
  private readonly program: Program;
  private readonly subject: Subject;
  private readonly budget: Budget;
  private readonly registers: number[];
  /** Pairs: an instruction and a position to go back to, or `~register` and its old value. */
  private readonly stack: number[] = [];
  private tried: Uint8Array | null = null;
  /** The states marked as tried, in order, since those on a path that succeeds did not fail. */
  private readonly trail: number[] = [];
  private steps = 0;
  private paid = 0;

  constructor(program: Program, subject: Subject, budget: Budget) {
    this.program = program;
    this.subject = subject;
    this.budget = budget;
    this.registers = Array<number>(program.registerCount).fill(-1);
    budget.spend(program.registerCount + 10);
  }

  /** Where the last `\K` of the match stood, or -1. */
  get kept(): number {
    return this.registers[KEEP_REGISTER] ?? -1;
  }

  /** The end of the match that begins at `start`. Call again only after NO_MATCH. Throws OutOfTime. */
  matchAt(start: number): number {
    return this.run(0, start);
  }

  /** Charges the budget for the steps taken since it was last charged. */
  settle(): void {
    const owed = this.steps - this.paid;
    this.paid = this.steps;
    this.budget.spend(owed);
  }

  private checkIn(): void {
    this.settle();
    if (this.steps > this.budget.stepsPerRule) throw new OutOfTime();
    const bits = this.program.splitCount * (this.subject.text.length + 1);
    if (this.tried || this.program.readsGroups || bits > MAX_TRIED_BITS) return;
    this.tried = new Uint8Array((bits >> 3) + 1);
    this.steps += bits >> 10;
  }

  private run(entry: number, start: number): number {
    const { code } = this.program;
    const { text } = this.subject;
    const { stack, registers } = this;
    const stackBase = stack.length;
    const trailBase = this.trail.length;
    let next = entry;
    let at = start;
    for (;;) {
      if (++this.steps - this.paid > STEPS_BETWEEN_CHECKS) this.checkIn();
      const instruction = code[next++]!;
      const { a, b } = instruction;
      // An instruction that succeeds uses `continue`. One that fails uses `break`, and backtracks.
      switch (instruction.op) {
        case Op.Byte: {
          if (at >= text.length) break;
          const byte = text.charCodeAt(at++);
          if (byte === a || byte === b) continue;
          break;
        }
        case Op.Set:
          if (at < text.length && instruction.set![text.charCodeAt(at++)]) continue;
          break;
        case Op.Split:
          if (this.tried && this.triedBefore(this.tried, instruction.row, at)) break;
          stack.push(b, at);
          next = a;
          continue;
        case Op.Jump:
          next = a;
          continue;
        case Op.Anchor:
          if (this.holds(instruction.anchor!, at)) continue;
          break;
        case Op.Mark:
          this.store(a, at);
          continue;
        case Op.Capture:
          this.store(a + 1, registers[a]!);
          this.store(a + 2, at);
          continue;
        case Op.LeaveIfEmpty:
          if (registers[a] === at) next = b;
          continue;
        case Op.Back:
          at -= a;
          if (at >= 0) continue;
          break;
        case Op.Atomic:
          at = this.run(next, at);
          next = a;
          if (at !== NO_MATCH) continue;
          break;
        case Op.Look:
        case Op.LookNot:
          if ((this.run(next, at) === NO_MATCH) === (instruction.op === Op.Look)) break;
          next = a;
          continue;
        case Op.Same:
          at = this.repeatCapture(instruction, at);
          if (at !== NO_MATCH) continue;
          break;
        case Op.HasMatched:
          if ((this.firstCapture(instruction) === undefined) === (a === 1)) continue;
          break;
        case Op.Accept:
          this.commit(stackBase, trailBase);
          return at;
      }
      for (;;) {
        if (stack.length === stackBase) {
          if (this.tried) this.trail.length = trailBase;
          return NO_MATCH;
        }
        at = stack.pop()!;
        next = stack.pop()!;
        if (next >= 0) break;
        registers[~next] = at;
      }
    }
  }

  private store(register: number, value: number): void {
    this.stack.push(~register, this.registers[register]!);
    this.registers[register] = value;
  }

  /** Drops the ways back into a finished run, but keeps what undoes its registers. */
  private commit(stackBase: number, trailBase: number): void {
    const { stack, trail, tried } = this;
    this.steps += (stack.length - stackBase) >> 2;
    let kept = stackBase;
    for (let index = stackBase; index < stack.length; index += 2) {
      if (stack[index]! >= 0) continue;
      stack[kept++] = stack[index]!;
      stack[kept++] = stack[index + 1]!;
    }
    stack.length = kept;
    while (tried && trail.length > trailBase) {
      const state = trail.pop()!;
      tried[state >> 3]! &= ~(1 << (state & 7));
    }
  }

  private triedBefore(tried: Uint8Array, row: number, at: number): boolean {
    // While a loop's turn has consumed nothing, the same state can have a different result.
    const { loopRegisters } = this.program;
    this.steps += loopRegisters.length >> 2;
    for (const register of loopRegisters) if (this.registers[register] === at) return false;
    const state = row * (this.subject.text.length + 1) + at;
    if (tried[state >> 3]! & (1 << (state & 7))) return true;
    tried[state >> 3]! |= 1 << (state & 7);
    this.trail.push(state);
    return false;
  }

  private firstCapture({ captures }: Instruction): number | undefined {
    this.steps += captures!.length;
    return captures!.find((register) => this.registers[register + 2]! >= 0);
  }

  private repeatCapture(instruction: Instruction, start: number): number {
    const register = this.firstCapture(instruction);
    if (register === undefined) return NO_MATCH;
    const { text } = this.subject;
    let at = start;
    for (let from = this.registers[register + 1]!; from < this.registers[register + 2]!; from++) {
      this.steps++;
      if (at >= text.length) return NO_MATCH;
      const wanted = text.charCodeAt(from);
      const found = text.charCodeAt(at++);
      const same = instruction.a ? lowerCase(wanted) === lowerCase(found) : wanted === found;
      if (!same) return NO_MATCH;
    }
    return at;
  }

  private holds(anchor: Anchor, at: number): boolean {
    const { text, from, hostEnd } = this.subject;
    const before = at > 0 ? text.charCodeAt(at - 1) : 0;
    const after = at < text.length ? text.charCodeAt(at) : 0;
    const atEnd = at === text.length || at === hostEnd;
    switch (anchor) {
      case "boundary":
        return WORD[before] !== WORD[after];
      case "no-boundary":
        return WORD[before] === WORD[after];
      case "start":
        return at === 0;
      case "search-start":
        return at === from;
      case "line-start":
        return at === 0 || (before === NEWLINE && at < text.length);
      case "end":
        return atEnd;
      case "line-end":
        return atEnd || after === NEWLINE;
      case "end-or-last-newline":
        return atEnd || (after === NEWLINE && at === text.length - 1);
    }
  }
}
