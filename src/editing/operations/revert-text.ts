import { diffArrays } from "diff";
import { mergeText } from "../../wiki/merge.ts";

const DIFF_OPTIONS = { timeout: 500 };

/** For each line of `from`, where it stands in `to`; undefined if it was changed. */
function survivors(from: string[], to: string[]): (number | undefined)[] | null {
  const parts = diffArrays(from, to, DIFF_OPTIONS);
  if (!parts) return null;
  const places: (number | undefined)[] = [];
  let place = 0;
  for (const { added, removed, value } of parts) {
    if (added) place += value.length;
    else for (let line = 0; line < value.length; line++) places.push(removed ? undefined : place++);
  }
  return places;
}

/** Takes out the edit's lines one by one, which works even where later work touches them. */
function revertByLine(before: string[], after: string[], current: string[]): string[] | null {
  const places = survivors(after, current);
  const parts = diffArrays(after, before, DIFF_OPTIONS);
  const lost = new Set(before.filter((text) => text.trim() !== "")).difference(new Set(after));
  // Someone may have put these back already. If only some, the rest may be there in new words.
  const back = lost.intersection(new Set(current)).size;
  if (!places || !parts || (back > 0 && back < lost.size)) return null;

  const slots = current.map((line) => [line]);
  const start: string[] = [];
  let line = 0;
  let anchor = start;
  for (const { added, removed, value } of parts) {
    if (added) {
      if (back === 0) for (const restored of value) anchor.push(restored);
      continue;
    }
    for (const text of value) {
      const slot = slots[places[line++] ?? -1];
      if (removed && !slot && text.trim() !== "") return null;
      if (removed && slot) slot.length = 0;
      anchor = slot ?? anchor;
    }
  }
  return [...start, ...slots.flat()];
}

/** Whether a revert brings back any line, rather than only taking some out. */
export function putsLinesBack(reverted: string | null, current: string | null): boolean {
  const kept = new Set(current?.split("\n"));
  return reverted?.split("\n").some((line) => !kept.has(line)) ?? false;
}

/**
 * Undoes the edit from `before` to `after` in `current`, keeping later work. Null when someone has
 * since changed a line that the edit wrote, or put back a part of what it removed.
 */
export function revertText(before: string, after: string, current: string): string | null {
  if (current === after) return before;
  const merged = mergeText(after, before, current);
  if (merged !== null) return merged;
  return (
    revertByLine(before.split("\n"), after.split("\n"), current.split("\n"))?.join("\n") ?? null
  );
}
