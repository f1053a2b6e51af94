import type { StateBlock } from "markdown-it";
import { indentOf, lineAt, readIndented } from "./lines.ts";

const LOOKS = {
  note: "note info abstract summary tldr todo question help faq example quote cite details seealso",
  tip: "tip hint success check done",
  important: "important",
  warning: "warning attention",
  caution: "caution danger error failure fail missing bug",
};
const LOOK_OF = new Map(
  Object.entries(LOOKS).flatMap(([look, kinds]) => kinds.split(" ").map((kind) => [kind, look])),
);

const FENCED = /^:{3,} ?([a-z][a-z-]{0,30})(?:\[(.*)\])?(?:\{([^{}]*)\})?(?:[ \t](.*))?$/i;
const INDENTED = /^(?:!!!|\?\?\?\+?) ?([a-z][a-z-]{0,30})(?: inline(?: end)?)?(?: +"(.*)")?$/i;
const LONGEST_LINE = 1000;

export function calloutClass(kind: string): string {
  return `callout callout-${LOOK_OF.get(kind.toLowerCase()) ?? "note"}`;
}

export function calloutTitle(kind: string): string {
  return kind.charAt(0).toUpperCase() + kind.slice(1).toLowerCase();
}

function pushTitle(state: StateBlock, title: string): void {
  state.push("callout_title_open", "p", 1);
  Object.assign(state.push("inline", "", 0), { content: title.trim(), children: [] });
  state.push("callout_title_close", "p", -1);
}

/**
 * `:::tip[Title]` to `:::`, as in Starlight, Docusaurus and VitePress. Each mark is a token of its
 * own that the writer pairs up, so nothing looks ahead and a `:::` in code closes nothing.
 */
export function fencedCalloutRule(
  state: StateBlock,
  line: number,
  _end: number,
  silent: boolean,
): boolean {
  const text = lineAt(state, line);
  if (!text.startsWith(":::") || text.length > LONGEST_LINE || indentOf(state, line) >= 4)
    return false;
  const open = Number(state.env.openCallouts ?? 0);
  const [, kind, label, options = "", rest] = FENCED.exec(text) ?? [];
  if (!kind && (open === 0 || !/^:+$/.test(text))) return false;
  if (silent) return true;
  state.env.openCallouts = open + (kind ? 1 : -1);
  state.line = line + 1;
  state.push(kind ? "callout_start" : "callout_end", "", 0).info = kind ?? "";
  if (kind)
    pushTitle(state, label || rest || /\btitle="(.*?)"/.exec(options)?.[1] || calloutTitle(kind));
  return true;
}

/** `!!! note "Title"` above indented text, as in MkDocs. An empty title means none. */
export function indentedCalloutRule(
  state: StateBlock,
  line: number,
  end: number,
  silent: boolean,
): boolean {
  const text = lineAt(state, line);
  if (text.length > LONGEST_LINE || indentOf(state, line) >= 4) return false;
  const [, kind, title] = INDENTED.exec(text) ?? [];
  if (!kind) return false;
  const hasBody = (): boolean => indentOf(state, state.skipEmptyLines(line + 1)) >= 4;
  // "!!! Wow" is prose.
  if (!LOOK_OF.has(kind.toLowerCase()) && !hasBody()) return false;
  if (silent) return true;
  state.push("callout_open", "div", 1).info = kind;
  if (title !== "") pushTitle(state, title ?? calloutTitle(kind));
  readIndented(state, line + 1, end, state.blkIndent + 4);
  state.push("callout_close", "div", -1);
  return true;
}
