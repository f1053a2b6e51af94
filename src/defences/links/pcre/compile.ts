import { otherCase } from "./byte-sets.ts";
import { KEEP_REGISTER, Op, type Instruction, type Program } from "./program.ts";
import { PatternError, type Node, type Pattern, type Reference } from "./tree.ts";

/** PCRE refuses a pattern of about this size too. Counted repeats are written out, and count in full. */
const MAX_NODES = 40_000;
const MAX_CALL_DEPTH = 4;

type Repeat = Extract<Node, { type: "repeat" }>;

function captureRegister(group: number): number {
  return group * 3 - 2;
}

/** How many bytes the node always consumes; NaN if that varies or depends on a group. */
function width(node: Node): number {
  switch (node.type) {
    case "byte":
    case "set":
      return 1;
    case "sequence":
      return node.items.reduce((sum, item) => sum + width(item), 0);
    case "choice":
      return node.branches.map(width).reduce((one, other) => (one === other ? one : NaN));
    case "capture":
    case "atomic":
      return width(node.body);
    case "repeat":
      if (node.body.type === "look" && !node.body.behind) return 0;
      return node.min === node.max ? node.min * width(node.body) : NaN;
    case "backreference":
    case "call":
      return NaN;
    default:
      return 0;
  }
}

class Compiler {
  readonly program: Program;
  private readonly pattern: Pattern;
  private readonly calling: number[] = [];
  private nodes = 0;

  constructor(pattern: Pattern) {
    this.pattern = pattern;
    const { readsGroups, groupCount } = pattern;
    const registerCount = readsGroups ? captureRegister(groupCount + 1) : 1;
    this.program = { code: [], registerCount, splitCount: 0, loopRegisters: [], readsGroups };
  }

  private get here(): number {
    return this.program.code.length;
  }

  emit(op: Instruction["op"], a = 0, b = 0): Instruction {
    const row = op === Op.Split ? this.program.splitCount++ : 0;
    const instruction = { op, a, b, row, set: null, anchor: null, captures: null };
    this.program.code.push(instruction);
    return instruction;
  }

  node(node: Node): void {
    if (++this.nodes > MAX_NODES) throw new PatternError("The rule is too large. Split it.");
    switch (node.type) {
      case "byte":
        this.emit(Op.Byte, node.byte, node.caseless ? otherCase(node.byte) : node.byte);
        return;
      case "set":
        this.emit(Op.Set).set = node.set;
        return;
      case "anchor":
        this.emit(Op.Anchor).anchor = node.anchor;
        return;
      case "keep":
        this.emit(Op.Mark, KEEP_REGISTER);
        return;
      case "backreference":
        this.emit(Op.Same, Number(node.caseless)).captures = this.captures(node.to);
        return;
      case "has-matched":
        this.emit(Op.HasMatched, Number(node.negated)).captures = this.captures(node.to);
        return;
      case "sequence":
        return node.items.forEach((item) => this.node(item));
      case "choice":
        return this.choice(node.branches, false);
      case "capture":
        return this.capture(node.group, node.body);
      case "atomic":
        return this.once(Op.Atomic, () => this.node(node.body));
      case "look":
        return this.once(node.negated ? Op.LookNot : Op.Look, () =>
          this.choice(node.branches, node.behind),
        );
      case "repeat":
        return this.repeat(node);
      case "call":
        return this.call(node.to);
    }
  }

  private groups(to: Reference): number[] {
    const groups = typeof to === "string" ? this.pattern.groupNames.get(to) : [to];
    if (groups?.every((group) => group <= this.pattern.groupCount)) return groups;
    const hint = typeof to === "number" ? " Groups count from 1 within each rule." : "";
    throw new PatternError(`There is no group ${to} to refer to.${hint}`);
  }

  private captures(to: Reference): number[] {
    return this.groups(to).map(captureRegister);
  }

  private capture(group: number, body: Node): void {
    if (!this.pattern.readsGroups) return this.node(body);
    if (this.calling.length > 0) {
      throw new PatternError("Hedgerow cannot honour a call of a group that holds other groups.");
    }
    this.emit(Op.Mark, captureRegister(group));
    this.node(body);
    this.emit(Op.Capture, captureRegister(group));
  }

  /** A call is the group's body written out again, which a recursive group cannot be. */
  private call(to: Reference): void {
    const [group = 0] = this.groups(to);
    const body = this.pattern.groupBodies.get(group);
    if (!body || this.calling.includes(group) || this.calling.length >= MAX_CALL_DEPTH) {
      throw new PatternError("Hedgerow cannot honour a recursive rule.");
    }
    this.calling.push(group);
    this.node(body);
    this.calling.pop();
  }

  private once(op: Instruction["op"], emitBody: () => void): void {
    const opening = this.emit(op);
    emitBody();
    this.emit(Op.Accept);
    opening.a = this.here;
  }

  private choice(branches: Node[], behind: boolean): void {
    const exits: Instruction[] = [];
    branches.forEach((branch, index) => {
      const split = index < branches.length - 1 ? this.emit(Op.Split, this.here + 1) : null;
      if (behind && Number.isNaN(this.emit(Op.Back, width(branch)).a)) {
        throw new PatternError("Each alternative of a lookbehind must have a fixed length.");
      }
      this.node(branch);
      if (!split) return;
      exits.push(this.emit(Op.Jump));
      split.b = this.here;
    });
    for (const exit of exits) exit.a = this.here;
  }

  private repeat({ body, min, max, lazy }: Repeat): void {
    if (max === 0) {
      // This part never runs. It is compiled only so that its errors are reported.
      const skip = this.emit(Op.Jump);
      this.node(body);
      skip.a = this.here;
      return;
    }
    const splits: Instruction[] = [];
    const copies = max === Infinity ? Math.max(min, 1) : max;
    for (let copy = 1; copy <= copies; copy++) {
      if (copy > min) splits.push(this.emit(Op.Split, this.here + 1));
      if (copy === copies && max === Infinity) splits.push(this.loop(body));
      else this.node(body);
    }
    for (const split of splits) {
      [split.a, split.b] = lazy ? [this.here, split.a] : [split.a, this.here];
    }
  }

  /** As in PCRE, a turn that consumes nothing is the last. */
  private loop(body: Node): Instruction {
    const top = this.here;
    if (width(body) > 0) this.node(body);
    else {
      const register = this.program.registerCount++;
      this.program.loopRegisters.push(register);
      this.emit(Op.Mark, register);
      this.node(body);
      this.emit(Op.LeaveIfEmpty, register, this.here + 2);
    }
    return this.emit(Op.Split, top);
  }
}

/** Throws a PatternError. */
export function compilePattern(pattern: Pattern): Program {
  const compiler = new Compiler(pattern);
  compiler.node(pattern.root);
  compiler.emit(Op.Accept);
  return compiler.program;
}
