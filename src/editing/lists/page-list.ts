import { unixNewlines } from "../../core/decode-text.ts";
import { kindsOfLines } from "../../core/fences.ts";

const FURNITURE = /(?<![^])---\n[^]*?\n---$|^ {0,3}(?:```|~~~|---+$).*/gm;

/**
 * The list on a page: its fenced blocks, or with none, all but its front matter. A line of prose
 * such as "Notes" would be a valid rule. The lines keep their numbers.
 */
export function listOnPage(page: string): string {
  const text = unixNewlines(page);
  const lines = text.split("\n");
  const kinds = kindsOfLines(lines);
  if (!kinds.includes("fence")) return text.replace(FURNITURE, (part) => part.replace(/.+/g, ""));
  return lines.map((line, index) => (kinds[index] === "code" ? line : "")).join("\n");
}
