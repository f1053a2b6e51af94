import { diffArrays } from "diff";

/** Replaces `before[start..end)` with `after[newStart..newEnd)`. */
export interface Edit {
  start: number;
  end: number;
  newStart: number;
  newEnd: number;
}

/** What is left of the comparisons that one diff or merge may make. */
export interface Effort {
  steps: number;
}

const MAX_EDIT_LENGTH = 1000;

export function newEffort(): Effort {
  return { steps: 20_000_000 };
}

function trim(before: string[], after: string[], range: Edit): Edit {
  let { start, end, newStart, newEnd } = range;
  while (start < end && newStart < newEnd && before[start] === after[newStart]) {
    start++;
    newStart++;
  }
  while (start < end && newStart < newEnd && before[end - 1] === after[newEnd - 1]) {
    end--;
    newEnd--;
  }
  return { start, end, newStart, newEnd };
}

/** Where each item stands, or -1 for one that occurs more than once. */
function positions(items: string[], start: number, end: number): Map<string, number> {
  const found = new Map<string, number>();
  for (let index = start; index < end; index++) {
    const item = items[index] ?? "";
    found.set(item, found.has(item) ? -1 : index);
  }
  return found;
}

interface Anchor {
  index: number;
  newIndex: number;
  previous: Anchor | undefined;
}

/** Patience diff: the longest run of items that occur once on each side, in the same order. */
function anchors(before: string[], after: string[], range: Edit): Anchor[] {
  const inAfter = positions(after, range.newStart, range.newEnd);
  const piles: Anchor[] = [];
  for (const [item, index] of positions(before, range.start, range.end)) {
    const newIndex = inAfter.get(item) ?? -1;
    if (index < 0 || newIndex < 0 || item.trim() === "") continue;
    let [low, high] = [0, piles.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((piles[middle]?.newIndex ?? 0) < newIndex) low = middle + 1;
      else high = middle;
    }
    piles[low] = { index, newIndex, previous: piles[low - 1] };
  }
  const run: Anchor[] = [];
  for (let anchor = piles.at(-1); anchor; anchor = anchor.previous) run.push(anchor);
  return run.reverse();
}

/** Myers's diff. When that would cost too much, the whole range counts as replaced. */
function shortestEdits(before: string[], after: string[], range: Edit, effort: Effort): Edit[] {
  const left = before.slice(range.start, range.end);
  const right = after.slice(range.newStart, range.newEnd);
  const size = left.length + right.length;
  if (left.length === 0 || right.length === 0) return size === 0 ? [] : [range];
  const maxEditLength = Math.min(MAX_EDIT_LENGTH, size, Math.floor(effort.steps / size));
  if (maxEditLength < 1) return [range];
  // Most comparisons also extend a path, which costs several steps.
  const comparator = (one: string, other: string): boolean => {
    effort.steps -= one === other ? 1 : 10;
    return one === other;
  };
  const changes = diffArrays(left, right, { maxEditLength, comparator });
  if (!changes) return [range];
  const edits: Edit[] = [];
  let { start, newStart } = range;
  for (const { added, removed, count } of changes) {
    const end = start + (added ? 0 : count);
    const newEnd = newStart + (removed ? 0 : count);
    const last = edits.at(-1);
    if (added || removed) {
      if (last?.end === start && last.newEnd === newStart) Object.assign(last, { end, newEnd });
      else edits.push({ start, end, newStart, newEnd });
    }
    [start, newStart] = [end, newEnd];
  }
  return edits;
}

/** The edits that turn one list into the other, in order. Always right; coarser on huge rewrites. */
export function findEdits(before: string[], after: string[], effort: Effort): Edit[] {
  const whole = trim(before, after, {
    start: 0,
    end: before.length,
    newStart: 0,
    newEnd: after.length,
  });
  const stops = [...anchors(before, after, whole), { index: whole.end, newIndex: whole.newEnd }];
  let { start, newStart } = whole;
  return stops.flatMap(({ index, newIndex }) => {
    const gap = trim(before, after, { start, end: index, newStart, newEnd: newIndex });
    [start, newStart] = [index + 1, newIndex + 1];
    return shortestEdits(before, after, gap, effort);
  });
}
