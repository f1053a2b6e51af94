import { escapeHtml } from "../../wiki/markdown/tokens.ts";

/** HTML for a text with some parts in a tag. A template would put spaces between the parts. */
export function markParts<Part extends { text: string }>(
  parts: Part[],
  tag: "ins" | "del" | "mark",
  isMarked: (part: Part) => boolean,
): string {
  const write = (part: Part): string =>
    isMarked(part) ? `<${tag}>${escapeHtml(part.text)}</${tag}>` : escapeHtml(part.text);
  return parts.map(write).join("");
}
