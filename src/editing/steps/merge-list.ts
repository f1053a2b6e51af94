import { mergeText } from "../../wiki/merge.ts";

const linesOf = (text: string): string[] =>
  text.split(/\r\n?|\n/).filter((line, at, all) => line || at < all.length - 1);

/**
 * A list's rules stand alone, so two changes never truly conflict: where they overlap, the result
 * has what either side added and lacks what either side removed.
 */
export function mergeList(base: string, mine: string, theirs: string): string {
  const [had, myLines, theirLines] = [new Set(linesOf(base)), linesOf(mine), linesOf(theirs)];
  const [kept, present] = [new Set(myLines), new Set(theirLines)];
  const lines = [
    ...theirLines.filter((line) => kept.has(line) || !had.has(line) || line === ""),
    ...myLines.filter((line) => !had.has(line) && !present.has(line)),
  ];
  // A clean merge keeps each new rule under its comment, where its author put it.
  const inPlace = mergeText(base, mine, theirs);
  const rules = (all: string[]): string => [...new Set(all.filter(Boolean))].sort().join("\n");
  if (inPlace !== null && rules(linesOf(inPlace)) === rules(lines)) return inPlace;
  return lines.map((line) => `${line}\n`).join("");
}
