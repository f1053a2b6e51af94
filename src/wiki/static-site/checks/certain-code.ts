/**
 * Python-Markdown, kramdown and the others do not quite agree with CommonMark on what is code, and
 * HTML that one takes for code the next will publish. This finds the code that all agree on.
 */
import { blank, type Range } from "./reading.ts";

export interface CertainCode {
  /** The page with those fences blanked out. */
  withoutFences: string;
  /** The page with those fences, code spans and autolinks blanked out. */
  withoutCode: string;
}

export const FENCE_LINE = /^([ \t>]*(?:(?:[-*+]|\d+[.)])[ \t]+)*)(`{3,}|~{3,})(.*)$/;
const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/i;
const SPAN_OR_AUTOLINK =
  /(?<![`\\])(`{1,2})(?!`)[^`]+\1(?!`)|<(?:https?:\/\/[^\s<>"'`]+|[\w.+-]+@[\w.-]+)>/g;

/** Between a shortcode and its end, text may be passed on as it is. */
function shortcodeBodies(text: string): Range[] {
  const opened = new Map<string, number[]>();
  const bodies: Range[] = [];
  for (const { 1: slash, 2: name = "", index } of text.matchAll(/\{\{[<%]\s*(\/?)\s*([\w./-]+)/g)) {
    const starts = opened.get(name) ?? [];
    opened.set(name, starts);
    if (slash) bodies.push([starts.pop() ?? 0, index]);
    else starts.push(index);
  }
  return bodies;
}

/** Leaves the paragraph as it is unless each of its lines has only plain, whole spans. */
function withoutSpans(paragraph: string[]): string[] {
  const masked = paragraph.map((line) =>
    // A "|" may end a table's cell, and a "$" begin a formula, in the middle of a span.
    line.replace(SPAN_OR_AUTOLINK, (span: string, _ticks, at: number) =>
      /\|/.test(span) || /\$\S*$|\]\([^)]*$|\]:|\/\/\S*$/.test(line.slice(0, at))
        ? span
        : `^${blank(span).slice(2)}^`,
    ),
  );
  const rest = masked.join("\n");
  // MkDocs makes a page's title from the source of its first heading.
  const isTitle = /^ *#(?!#)/m.test(rest) || /^=+ *$/m.test(rest);
  return isTitle || /`|<[a-z/!?]/i.test(rest) ? paragraph : masked;
}

function trackElements(open: string[], text: string): void {
  for (const [whole, slash, name = ""] of text.matchAll(/<(\/?)([a-z][\w-]*)[^<>]*>?/gi)) {
    const element = name.toLowerCase();
    if (slash && open.at(-1) === element) open.pop();
    else if (!slash && !VOID.test(element) && !whole.endsWith("/>")) open.push(element);
  }
}

/** The line that closes a fence for every parser, or -1. */
function closingLine(lines: string[], at: number, [, prefix = "", fence = ""]: string[]): number {
  for (let index = at + 1; index < lines.length; index += 1) {
    const line = lines[index] ?? "";
    if (line.trimEnd() === prefix + fence) return index;
    if (line.trim() && !line.startsWith(prefix)) break;
    if (FENCE_LINE.exec(line)?.[2]?.startsWith(fence)) break;
  }
  return -1;
}

/** `code` is where CommonMark has code. */
export function findCertainCode(text: string, code: Range[]): CertainCode {
  const lines = text.split("\n");
  const starts = new Set(code.map(([start]) => start));
  const bodies = shortcodeBodies(text);
  const withoutFences: string[] = [];
  const withoutCode: string[] = [];
  const openElements: string[] = [];
  let offset = 0;
  // After a fence that some parser does not see, it may pair the later ones differently.
  let inStep = true;
  let followsDoubt = false;

  for (let at = 0; at < lines.length;) {
    const opening = FENCE_LINE.exec(lines[at] ?? "");
    let end = opening ? closingLine(lines, at, opening) + 1 : 0;
    const isFence = end > 0;
    if (!isFence) {
      end = at + 1;
      while (lines[end - 1]?.trim() && lines[end]?.trim() && !FENCE_LINE.test(lines[end] ?? ""))
        end += 1;
    }
    const block = lines.slice(at, end);
    const reach = offset + block.join("\n").length;
    const isRaw =
      openElements.length > 0 || bodies.some(([from, to]) => from < reach && offset < to);
    const isPlain = isFence && !opening?.[1] && /^[\w+#.-]* *$/.test(opening?.[3] ?? "");
    if (opening && !isPlain && !(isFence && opening[1])) inStep = false;

    const isCertain = isPlain && inStep && !isRaw && starts.has(offset);
    const kept = isCertain ? block.map(blank) : block;
    const masked = opening || isRaw || followsDoubt ? kept : withoutSpans(kept);
    // The backticks of a fence that is none can pair with those on the next line.
    followsDoubt = opening !== null && !isCertain;
    if (!isFence) trackElements(openElements, masked.join("\n"));
    withoutFences.push(kept.join("\n"));
    withoutCode.push(masked.join("\n"));
    [at, offset] = [end, reach + 1];
  }
  return { withoutFences: withoutFences.join("\n"), withoutCode: withoutCode.join("\n") };
}
