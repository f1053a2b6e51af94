import { lowerCase } from "./byte-sets.ts";
import type { ByteSet, Node } from "./tree.ts";

const MAX_SPELLINGS = 48;
const MAX_SET_SIZE = 4;
const ENOUGH_BYTES = 12;
// So many links contain these that they narrow nothing down.
const COMMONPLACE = /\.(com?|net|org|html?|php)|www\.?|https?:?\/*|blogspot|wordpress/g;

/** What is known of the text that a node matches, in lower case. */
interface Knowledge {
  /** Everything that it can consume, when that is a short list. */
  exact: string[] | null;
  /** The subject holds at least one of these. `[""]` says nothing. */
  required: string[];
}

const UNKNOWN: Knowledge = { exact: null, required: [""] };
const EMPTY: Knowledge = { exact: [""], required: [""] };

function worth(literals: string[]): number {
  let least = ENOUGH_BYTES;
  for (const literal of literals) {
    least = Math.min(least, literal.replace(COMMONPLACE, "..").length);
  }
  return least + 1 / (literals.length + 1);
}

function better(one: string[], other: string[]): string[] {
  if (one.includes("")) return other;
  return worth(other) > worth(one) ? other : one;
}

function exactly(strings: string[]): Knowledge {
  return { exact: strings, required: strings };
}

function ofSet(set: ByteSet): Knowledge {
  const members = new Set<string>();
  for (let byte = 0; byte < 256 && members.size <= MAX_SET_SIZE; byte++) {
    if (set[byte]) members.add(String.fromCharCode(lowerCase(byte)));
  }
  return members.size > MAX_SET_SIZE ? UNKNOWN : exactly([...members]);
}

function ofSequence(items: Node[]): Knowledge {
  let run = [""];
  let required = [""];
  let unbroken = true;
  for (const item of items) {
    const { exact, required: own } = study(item);
    if (own !== exact) required = better(required, own);
    if (exact && (exact.length === 1 || run.length * exact.length <= MAX_SPELLINGS)) {
      run = run.flatMap((start) => exact.map((end) => start + end));
    } else {
      required = better(required, run);
      run = exact ?? [""];
      unbroken = false;
    }
  }
  return { exact: unbroken ? run : null, required: better(required, run) };
}

function ofChoice(branches: Node[]): Knowledge {
  const known = branches.map(study);
  const listed = known.every(({ exact }) => exact)
    ? known.flatMap(({ exact }) => exact ?? [])
    : null;
  return {
    exact: listed && listed.length <= MAX_SPELLINGS ? listed : null,
    required: known.flatMap(({ required }) => required),
  };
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
      return node.negated ? EMPTY : { exact: [""], required: ofChoice(node.branches).required };
    case "repeat": {
      const { exact, required } = study(node.body);
      if (node.min > 0) return { exact: node.max === 1 ? exact : null, required };
      return node.max === 1 && exact ? exactly(["", ...exact]) : UNKNOWN;
    }
    case "backreference":
    case "call":
      return UNKNOWN;
    default:
      return EMPTY;
  }
}

/** Lower-case strings, one of which is in any subject that the node matches. May hold `""`. */
export function requiredLiterals(node: Node): string[] {
  return [...new Set(study(node).required)];
}
