/**
 * Section N is the Nth heading with all under it, and section 0 is the text before the first.
 * A heading in a quote, a list or HTML starts none, since cutting there would break what holds it.
 */
import { Budget, TooComplex } from "./markdown/budget.ts";
import { splitFrontMatter } from "./markdown/front-matter.ts";
import { hasMdxSyntax } from "./markdown/syntax/mdx.ts";
import { tokenize } from "./markdown/tokens.ts";

interface Range {
  start: number;
  end: number;
}

function headingsIn(text: string, mdx: boolean): { depth: number; start: number }[] {
  const { body } = splitFrontMatter(text);
  const lineStarts = [0, ...body.matchAll(/\r\n?|\n/g).map((end) => end.index + end[0].length)];
  try {
    return tokenize(body, new Budget(), mdx && hasMdxSyntax(body))
      .filter(({ type, level }) => type === "heading_open" && level === 0)
      .map(({ tag, map }) => ({
        depth: Number(tag[1]),
        start: text.length - body.length + (lineStarts[map?.[0] ?? 0] ?? 0),
      }));
  } catch (error) {
    // Such a page is shown as it was typed, with no headings.
    if (error instanceof TooComplex) return [];
    throw error;
  }
}

function rangeOf(text: string, section: number, mdx: boolean): Range | null {
  const headings = headingsIn(text, mdx);
  // A byte order mark has to stay first, whatever is typed.
  const lead = { depth: Infinity, start: text.startsWith("\ufeff") ? 1 : 0 };
  const own = section === 0 ? lead : headings[section - 1];
  if (!own) return null;
  const next = headings.slice(section).find(({ depth }) => depth <= own.depth);
  return { start: own.start, end: next?.start ?? text.length };
}

/** Null if the page has no such section. */
export function readSection(text: string, section: number, mdx = false): string | null {
  const range = rangeOf(text, section, mdx);
  return range && text.slice(range.start, range.end);
}

/** The whole page with one section replaced. Both texts end their lines with LF alone. */
export function replaceSection(
  text: string,
  section: number,
  typed: string,
  mdx = false,
): string | null {
  const range = rangeOf(text, section, mdx);
  if (!range) return null;
  const [old, rest] = [text.slice(range.start, range.end), text.slice(range.end)];
  if (typed === old) return text;
  // The next heading must not run into the last line. After a paragraph or HTML, it needs a gap.
  const isTight = /[^\n]\n$/.test(old) && /^ {0,3}#{1,6}\s/.test(rest) && !typed.includes("<");
  const wanted = typed === "" || rest === "" ? 0 : isTight ? 1 : 2;
  const present = typed.endsWith("\n\n") ? 2 : Number(typed.endsWith("\n"));
  return text.slice(0, range.start) + typed + "\n".repeat(Math.max(wanted - present, 0)) + rest;
}
