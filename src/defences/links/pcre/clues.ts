import { lowerCase } from "./byte-sets.ts";
import type { ByteSet, Node } from "./tree.ts";

const MAX_SPELLINGS = 48;
const MAX_SET_SIZE = 4;
const MAX_CLUES = 4;
const ENOUGH_BYTES = 16;
// So many links contain these that they narrow nothing down.
const COMMONPLACE =
  /\.?\b(?:com?|net|org|html?|php|www?|https?|blogspot|wordpress|google|archive)\b\.?/g;

/** Lower-case strings, of which any subject that matches holds at least one. */
export type Clue = string[];

interface Knowledge {
  /** Everything that a node can consume, in lower case, when that is a short list. */
  exact: string[] | null;
  /** Clues besides `exact`. */
  clues: Clue[];
}

const UNKNOWN: Knowledge = { exact: null, clues: [] };

function exactly(exact: string[]): Knowledge {
  return { exact, clues: [] };
}

function worth(clue: Clue): number {
  let least = ENOUGH_BYTES;
  for (const literal of clue) least = Math.min(least, literal.replace(COMMONPLACE, ".").length);
  return least + 1 / (clue.length + 1);
}

function bestClues({ exact, clues }: Knowledge): Clue[] {
  const telling = (exact ? [exact, ...clues] : clues).filter((clue) => !clue.includes(""));
  if (telling.length < 2) return telling;
  return telling
    .map((clue) => ({ clue, value: worth(clue) }))
    .sort((one, other) => other.value - one.value)
    .slice(0, MAX_CLUES)
    .map(({ clue }) => clue);
}

function ofSet(set: ByteSet): Knowledge {
  const members = new Set<string>();
  for (let byte = 0; byte < 256 && members.size <= MAX_SET_SIZE; byte++) {
    if (set[byte]) members.add(String.fromCharCode(lowerCase(byte)));
  }
  return members.size > MAX_SET_SIZE ? UNKNOWN : exactly([...members]);
}

function ofSequence(items: Node[]): Knowledge {
  const clues: Clue[] = [];
  let run = [""];
  let unbroken = true;
  for (const item of items) {
    const { exact, clues: own } = study(item);
    for (const clue of own) clues.push(clue);
    if (exact?.length === 1) run = run.map((start) => start + exact[0]);
    else if (exact && run.length * exact.length <= MAX_SPELLINGS) {
      run = run.flatMap((start) => exact.map((end) => start + end));
    } else {
      clues.push(run);
      run = exact ?? [""];
      unbroken = false;
    }
  }
  return unbroken ? { exact: run, clues } : { exact: null, clues: [...clues, run] };
}

function ofChoice(branches: Node[]): Knowledge {
  const known = branches.map(study);
  const listed = known.flatMap(({ exact }) => exact ?? []);
  const isExact = listed.length <= MAX_SPELLINGS && known.every(({ exact }) => exact);
  if (isExact && known.every(({ clues }) => clues.length === 0)) return exactly(listed);
  const anyBranch = known.flatMap((branch) => bestClues(branch)[0] ?? [""]);
  return { exact: isExact ? listed : null, clues: [anyBranch] };
}

function study(node: Node): Knowledge {
  switch (node.type) {
    case "byte":
      return exactly([String.fromCharCode(lowerCase(node.byte))]);
    case "set":
      return ofSet(node.set);
    case "sequence":
      return ofSequence(node.items);
    case "choice":
      return ofChoice(node.branches);
    case "capture":
    case "atomic":
      return study(node.body);
    case "look":
      return { exact: [""], clues: node.negated ? [] : bestClues(ofChoice(node.branches)) };
    case "repeat": {
      const body = study(node.body);
      if (node.min > 0) return node.max === 1 ? body : { exact: null, clues: bestClues(body) };
      return node.max === 1 && body.exact ? exactly(["", ...body.exact]) : UNKNOWN;
    }
    case "backreference":
    case "call":
      return UNKNOWN;
    default:
      return exactly([""]);
  }
}

/** A few things that a subject must hold for the node to match it, the most telling first. */
export function cluesTo(node: Node): Clue[] {
  return bestClues(study(node)).map((clue) => [...new Set(clue)]);
}
