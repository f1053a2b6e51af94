import { findEdits, newEffort, type Edit } from "./edits.ts";

const LINE_END = /\r?\n/;

interface Change extends Edit {
  lines: string[];
}

function changesTo(base: string[], lines: string[]): Change[] {
  return findEdits(base, lines, newEffort()).map((edit) => ({
    ...edit,
    lines: lines.slice(edit.newStart, edit.newEnd),
  }));
}

function isSame(one: Change, other: Change): boolean {
  const sameRange = one.start === other.start && one.end === other.end;
  return (
    sameRange &&
    one.lines.length === other.lines.length &&
    one.lines.every((line, index) => line === other.lines[index])
  );
}

/**
 * Changes to neighbouring lines can both stand, unless their order is open or one may be a part
 * of the other, as when a save is sent again after someone has built on it.
 */
function clash(one: Change, other: Change): boolean {
  if (one.start < other.end && other.start < one.end) return true;
  if (one.start === one.end && other.start === other.end) return true;
  const added = new Set(one.lines.filter((line) => line.trim() !== ""));
  return other.lines.some((line) => added.has(line));
}

/** My changes with their places counted in their text, less those that they made too. */
function rebase(mine: Change[], theirs: Change[]): Change[] | null {
  const rebased: Change[] = [];
  let next = 0;
  for (const change of mine) {
    while ((theirs[next]?.end ?? Infinity) < change.start) next++;
    const touching: Change[] = [];
    for (let index = next; index < theirs.length; index++) {
      const other = theirs[index];
      if (!other || other.start > change.end) break;
      touching.push(other);
    }
    if (touching.some((other) => isSame(change, other))) continue;
    if (touching.some((other) => clash(change, other))) return null;
    const earlier = touching.findLast(({ end }) => end <= change.start) ?? theirs[next - 1];
    const shift = earlier ? earlier.newEnd - earlier.end : 0;
    rebased.push({ ...change, start: change.start + shift, end: change.end + shift });
  }
  return rebased;
}

/** Lines that stay keep their line ends, and new lines get the kind that most lines have. */
function apply(text: string, changes: Change[]): string {
  const lines = text.split(LINE_END);
  const ends = text.match(/\r?\n/g) ?? [];
  const usual = ends.filter((end) => end === "\r\n").length * 2 > ends.length ? "\r\n" : "\n";
  const pieces: string[] = [];
  let next = 0;
  const keepUpTo = (stop: number): void => {
    for (; next < stop; next++) pieces.push(lines[next] ?? "", ends[next] ?? usual);
  };
  for (const change of changes) {
    keepUpTo(change.start);
    for (const line of change.lines) pieces.push(line, usual);
    next = change.end;
  }
  keepUpTo(lines.length);
  return pieces.slice(0, -1).join("");
}

/** A three-way merge by lines. `theirs` is the page as it stands now. Null means a conflict. */
export function mergeText(base: string, mine: string, theirs: string): string | null {
  if (mine === base || mine === theirs) return theirs;
  if (theirs === base) return mine;
  const baseLines = base.split(LINE_END);
  const changes = rebase(
    changesTo(baseLines, mine.split(LINE_END)),
    changesTo(baseLines, theirs.split(LINE_END)),
  );
  return changes && apply(theirs, changes);
}
