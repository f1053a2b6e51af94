import type { StateBlock, StateInline } from "markdown-it";
import { COST, spend } from "../budget.ts";
import { indentOf, lineAt } from "./lines.ts";

// Each ends at the next dollar sign, so a paragraph is read only once however many it has.
const DISPLAYED = /\$\$((?:[^$\\`]|\\[^]){1,5000})\$\$(?!\$)/y;
const IN_BACKTICKS = /\$`([^`$]{1,5000})`\$/y;
const PLAIN = /\$(?!\s)((?:[^$\\`]|\\[^]){1,5000})(?<!\s)\$(?![\d{])/y;

/** Whether the dollar signs round `inner` belong to prices, shell variables or an address. */
function isProse(before: string, inner: string, after: string): boolean {
  if (inner.includes("://") && !inner.includes("\\")) return true;
  // `US$5` and `5$`, but not `H$_2$O`.
  if (/[a-z0-9]/i.test(before) && !/^[\\^_]/.test(inner)) return true;
  // `$HOME/$USER`, but not `$n$th`.
  if (/[a-z(]/i.test(after) && /[-/:;.,=_("']$/.test(inner)) return true;
  // `$5 or 6$`, but not `$2x + 1$`.
  return /^[\d.,]+[a-z]?[\s,.;/*)]/i.test(inner) && /^[^\\^_={]*$/.test(inner)
    ? /\p{L}{2}|[-/*(]$/u.test(inner)
    : false;
}

export function inlineMathsRule(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  if (src[pos] !== "$" || (src[pos - 1] === "$" && state.pending !== "")) return false;
  for (const pattern of [DISPLAYED, IN_BACKTICKS, PLAIN]) {
    pattern.lastIndex = pos;
    const [typed, tex] = pattern.exec(src) ?? [];
    if (!typed || !tex?.trim()) continue;
    const end = pos + typed.length;
    spend(state, typed.length * COST.character);
    if (end > state.posMax) return false;
    if (pattern === PLAIN && isProse(src.charAt(pos - 1), tex, src.charAt(end))) return false;
    if (!silent) {
      const token = state.push("maths", "", 0);
      token.content = tex;
      token.markup = pattern === DISPLAYED ? "$$" : "$";
    }
    state.pos = end;
    return true;
  }
  return false;
}

/** The line that closes a formula. As in TeX, a formula holds no blank line. */
function closingLine(state: StateBlock, start: number, end: number): number | null {
  for (let line = start; line < end; line++) {
    const text = lineAt(state, line).slice(line === start ? 2 : 0);
    spend(state, COST.step + text.length);
    if (line > start && (text === "" || indentOf(state, line) < 0)) return null;
    if (text.includes("$$")) return text.indexOf("$$") === text.length - 2 ? line : null;
  }
  return null;
}

/** A block of its own, so that a line of the formula such as `+ b` or `=` is not read as Markdown. */
export function blockMathsRule(
  state: StateBlock,
  start: number,
  end: number,
  silent: boolean,
): boolean {
  if (indentOf(state, start) >= 4 || !lineAt(state, start).startsWith("$$")) return false;
  const last = closingLine(state, start, end);
  if (last === null) return false;
  const lines = state.getLines(start, last + 1, state.blkIndent, false);
  const tex = lines.trim().slice(2, -2).trim();
  if (tex === "") return false;
  if (silent) return true;
  state.line = last + 1;
  Object.assign(state.push("maths", "", 0), { content: tex, markup: "$$", map: [start, last + 1] });
  return true;
}
