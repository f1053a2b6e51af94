import { kindsOfLines } from "../../core/fences.ts";

/** The lines that a text has only in fenced code, fences included. */
export function fencedLines(lines: string[]): Set<string> {
  const kinds = kindsOfLines(lines);
  const fenced = new Set(lines.filter((_, index) => kinds[index] !== "prose"));
  for (const [index, line] of lines.entries()) {
    if (kinds[index] === "prose") fenced.delete(line);
  }
  return fenced;
}
