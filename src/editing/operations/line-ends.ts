import { unixNewlines } from "../../core/decode-text.ts";

const splitLines = (text: string): string[] => text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];

/**
 * A browser sends every line with CRLF. This gives unchanged lines at the start and end their
 * old line ends back, and the rest the kind that the page mostly has.
 */
export function withLineEndsOf(old: string, typed: string): string {
  const text = unixNewlines(typed);
  if (!old.includes("\r")) return text;
  const [oldLines, lines] = [splitLines(old), splitLines(text)];
  const shared = Math.min(oldLines.length, lines.length);
  const same = (at: number): boolean => unixNewlines(oldLines.at(at) ?? "") === lines.at(at);
  let head = 0;
  while (head < shared && same(head)) head++;
  let tail = 0;
  while (head + tail < shared && same(-1 - tail)) tail++;

  const mostlyCrlf =
    oldLines.filter((line) => line.endsWith("\r\n")).length * 2 >= oldLines.length - 1;
  const middle = lines.slice(head, lines.length - tail).join("");
  const result = [
    ...oldLines.slice(0, head),
    mostlyCrlf ? middle.replaceAll("\n", "\r\n") : middle,
    ...oldLines.slice(oldLines.length - tail),
  ].join("");
  // A lone CR before a new LF would swallow a line.
  return unixNewlines(result) === text ? result : text;
}
