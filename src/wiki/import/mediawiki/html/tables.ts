import { isAllowedAttribute } from "../../../markdown/allowed-html.ts";
import { escapeHtml } from "../../../markdown/tokens.ts";
import { childrenOf, has, HEADINGS, lineOf } from "./dom.ts";

/** The Markdown of a cell or caption. */
type ContentOf = (cell: Element) => string;

const BLOCKS = `table, ul, ol, dl, pre, blockquote, hr, ${HEADINGS}`;
const RULERS: Record<string, string> = { center: ":-:", right: "--:" };

function rowsOf(table: Element): HTMLElement[][] {
  return childrenOf(table)
    .flatMap((section) => (section.matches("thead, tbody, tfoot") ? childrenOf(section) : []))
    .map((row) => childrenOf(row).filter((cell) => cell.matches("td, th")))
    .filter((cells) => cells.length > 0);
}

const spans = (cell: Element): string[] =>
  ["colspan", "rowspan"].filter((name) => Number(cell.getAttribute(name)) > 1);

function alignmentOf(cell: Element): string {
  const styled = /text-align\s*:\s*(\w+)/.exec(cell.getAttribute("style") ?? "")?.[1];
  return styled ?? cell.getAttribute("align") ?? "";
}

function fitsPipes([head = [], ...rest]: HTMLElement[][], contentOf: ContentOf): boolean {
  const isSimple = (cell: Element): boolean =>
    spans(cell).length === 0 && !has(cell, BLOCKS) && !contentOf(cell).includes("$$\n");
  return (
    head.every((cell) => cell.matches("th") || contentOf(cell) === "") &&
    rest.every((row) => row.length <= head.length) &&
    [head, ...rest].flat().every(isSimple)
  );
}

function pipeTable([head = [], ...rest]: HTMLElement[][], contentOf: ContentOf): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const text = (cell: Element): string =>
    contentOf(cell)
      .replace(/(?:<br>)?\s*\n\s*/g, "<br>")
      .replaceAll("|", "\\|");
  const bodyText = (cell: Element): string =>
    cell.matches("th") && /^[\p{L}\p{N}][^*]*$/u.test(text(cell))
      ? `**${text(cell)}**`
      : text(cell);
  const rulers = head.map((cell, at) => RULERS[alignmentOf(rest[0]?.[at] ?? cell)] ?? "---");
  return [head.map(text), rulers, ...rest.map((row) => row.map(bodyText))].map(line).join("\n");
}

function htmlCell(cell: HTMLElement, contentOf: ContentOf): string {
  const name = cell.localName;
  const attributes = spans(cell)
    .map((key) => [key, String(Number(cell.getAttribute(key)))] as const)
    .filter(([key, value]) => isAllowedAttribute(name, key, value))
    .map(([key, value]) => ` ${key}="${value}"`);
  // Inside HTML, Markdown is read only between blank lines.
  const content =
    cell.children.length > 0 ? `\n\n${contentOf(cell)}\n\n` : escapeHtml(lineOf(cell));
  return `<${name}${attributes.join("")}>${content}</${name}>`;
}

/** A Markdown table where one can express it, and otherwise the HTML that a page may hold. */
export function writeTable(table: Element, contentOf: ContentOf): string {
  const rows = rowsOf(table);
  const captions = childrenOf(table).filter((child) => child.matches("caption"));
  if (rows.length === 0) return captions.map(contentOf).join("\n\n");
  if (fitsPipes(rows, contentOf)) {
    return [...captions.map(contentOf), pipeTable(rows, contentOf)].join("\n\n");
  }
  const write = (cell: HTMLElement): string => htmlCell(cell, contentOf);
  const lines = rows.flatMap((cells) => ["<tr>", ...cells.map(write), "</tr>"]);
  return ["<table>", ...captions.map(write), ...lines, "</table>"].join("\n");
}
