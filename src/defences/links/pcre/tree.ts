/** One flag for each of the 256 bytes. */
export type ByteSet = Uint8Array;

/** A group's number or name. */
export type Reference = number | string;

export type Anchor =
  | "start"
  | "line-start"
  | "search-start"
  | "end"
  | "line-end"
  | "end-or-last-newline"
  | "boundary"
  | "no-boundary";

export type Node =
  | { type: "byte"; byte: number; caseless: boolean }
  | { type: "set"; set: ByteSet }
  | { type: "anchor"; anchor: Anchor }
  | { type: "keep" }
  | { type: "sequence"; items: Node[] }
  | { type: "choice"; branches: Node[] }
  | { type: "capture"; group: number; body: Node }
  | { type: "atomic"; body: Node }
  | { type: "look"; behind: boolean; negated: boolean; branches: Node[] }
  | { type: "repeat"; body: Node; min: number; max: number; lazy: boolean }
  | { type: "backreference"; to: Reference; caseless: boolean }
  | { type: "has-matched"; to: Reference; negated: boolean }
  | { type: "call"; to: Reference };

export interface Pattern {
  root: Node;
  groupCount: number;
  groupBodies: Map<number, Node>;
  groupNames: Map<string, number[]>;
  /** True when matching depends on what a group captured. */
  readsGroups: boolean;
}

/** The rule is not valid PCRE, or uses syntax that cannot be honoured. The message says which. */
export class PatternError extends Error {}

export const NOTHING: Node = { type: "sequence", items: [] };
export const FAILURE: Node = { type: "set", set: new Uint8Array(256) };

export function sequence(...items: Node[]): Node {
  return { type: "sequence", items };
}

export function choice(branches: Node[]): Node {
  return branches.length === 1 && branches[0] ? branches[0] : { type: "choice", branches };
}
