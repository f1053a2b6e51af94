/** What the checks find in one text of a page. */
import { hash } from "node:crypto";

/** Something in a page that is not prose. A stranger may neither add, change nor remove one. */
export interface Construct {
  /** For a moderator: "HTML", "a component". */
  kind: string;
  source: string;
  /** Whatever else decides what it does, such as the kinds of a component's children. */
  context?: string | undefined;
  /** Where it starts in the page. */
  offset: number;
}

export interface Target {
  kind: "link" | "image";
  url: string;
  offset: number;
  /** Found where CommonMark sees no link, but another Markdown may. */
  doubtful?: boolean;
}

export interface Findings {
  constructs: Construct[];
  targets: Target[];
  /** Decoded text in which an address may stand: prose, attributes, values of front matter. */
  strings: string[];
}

export type Range = [start: number, end: number];

/** The generator would fail on this page. */
export class Unparsable extends Error {
  line: number;

  constructor(message: string, line: number) {
    super(message);
    this.line = line;
  }
}

/** Stands for a long text, since a hostile page can have thousands of constructs that each span it. */
export function fingerprint(...texts: string[]): string {
  return hash("sha256", JSON.stringify(texts), "base64");
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** Keeps the lines and offsets of a text, and nothing else. */
export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => " ".repeat(line.length));
}
