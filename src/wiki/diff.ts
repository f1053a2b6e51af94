import { findEdits, newEffort, type Edit, type Effort } from "./edits.ts";

const CONTEXT_LINES = 3;
const MAX_LINES = 5000;
const MAX_MARKED_RUNS = 10_000;
/** Scripts that put no spaces between words are compared by character. */
const WORD =
  /\n|[^\S\n]+|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]\p{M}*|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}])[\p{L}\p{N}\p{M}]){1,200}|.(?:[\p{M}\p{Emoji_Modifier}]|\u200d.){0,20}/gsu;

export interface DiffPart {
  text: string;
  /** True for the words that differ within a line that was otherwise kept. */
  changed: boolean;
}

export interface DiffLine {
  kind: "same" | "removed" | "added";
  /** Line numbers, from 1. */
  before: number | null;
  after: number | null;
  parts: DiffPart[];
}

export interface Diff {
  hunks: { lines: DiffLine[] }[];
  /** Counts of lines, also of those that were cut off. */
  added: number;
  removed: number;
  truncated: boolean;
}

function linesOf(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

function partsByLine(words: string[], ranges: [number, number][]): DiffPart[][] {
  const changed = new Uint8Array(words.length);
  for (const [start, end] of ranges) changed.fill(1, start, end);
  const lines: DiffPart[][] = [[]];
  for (const [index, word] of words.entries()) {
    // A space between two changed words would only break up the mark.
    const marked = Boolean(
      changed[index] || (word === " " && changed[index - 1] && changed[index + 1]),
    );
    const last = lines.at(-1)?.at(-1);
    if (word === "\n") lines.push([]);
    else if (last?.changed === marked) last.text += word;
    else lines.at(-1)?.push({ text: word, changed: marked });
  }
  return lines;
}

type WordEffort = Effort & { runs: number };

function markWords(
  removed: string[],
  added: string[],
  effort: WordEffort,
): [DiffPart[][], DiffPart[][]] {
  const unmarked = (lines: string[]): DiffPart[][] =>
    lines.map((text) => [{ text, changed: false }]);
  if (removed.length > 0 && added.length > 0 && effort.runs > 0) {
    const before = removed.join("\n").match(WORD) ?? [];
    const after = added.join("\n").match(WORD) ?? [];
    const edits = findEdits(before, after, effort);
    effort.runs -= edits.length;
    if (effort.runs >= 0) {
      return [
        partsByLine(
          before,
          edits.map(({ start, end }) => [start, end]),
        ),
        partsByLine(
          after,
          edits.map(({ newStart, newEnd }) => [newStart, newEnd]),
        ),
      ];
    }
  }
  return [unmarked(removed), unmarked(added)];
}

function changedLines(
  before: string[],
  after: string[],
  edit: Edit,
  effort: WordEffort,
): DiffLine[] {
  const { start, end, newStart, newEnd } = edit;
  const [removed, added] = markWords(
    before.slice(start, Math.min(end, start + MAX_LINES)),
    after.slice(newStart, Math.min(newEnd, newStart + MAX_LINES)),
    effort,
  );
  return [
    ...removed.map((parts, index): DiffLine => ({
      kind: "removed",
      before: start + index + 1,
      after: null,
      parts,
    })),
    ...added.map((parts, index): DiffLine => ({
      kind: "added",
      before: null,
      after: newStart + index + 1,
      parts,
    })),
  ];
}

function context(before: string[], start: number, end: number, shift: number): DiffLine[] {
  return before.slice(start, end).map((text, index) => ({
    kind: "same",
    before: start + index + 1,
    after: start + index + 1 + shift,
    parts: [{ text, changed: false }],
  }));
}

/** Compares by line, then by word within changed lines. The kind of line end is no difference. */
export function diffTexts(beforeText: string, afterText: string): Diff {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const edits = findEdits(before, after, newEffort());
  const effort = { ...newEffort(), runs: MAX_MARKED_RUNS };
  const hunks: Diff["hunks"] = [];
  let shownUpTo = -1;
  let room = MAX_LINES;
  let truncated = false;
  for (const [index, edit] of edits.entries()) {
    const from = Math.max(edit.start - CONTEXT_LINES, shownUpTo, 0);
    if (from > shownUpTo) hunks.push({ lines: [] });
    shownUpTo = Math.min(edit.end + CONTEXT_LINES, edits[index + 1]?.start ?? before.length);
    const lines = [
      ...context(before, from, edit.start, edit.newStart - edit.start),
      ...changedLines(before, after, edit, effort),
      ...context(before, edit.end, shownUpTo, edit.newEnd - edit.end),
    ];
    hunks.at(-1)?.lines.push(...lines.slice(0, room));
    room -= lines.length;
    truncated = room <= 0;
    if (truncated) break;
  }
  const added = edits.reduce((sum, { newStart, newEnd }) => sum + newEnd - newStart, 0);
  const removed = edits.reduce((sum, { start, end }) => sum + end - start, 0);
  return { hunks, added, removed, truncated };
}
