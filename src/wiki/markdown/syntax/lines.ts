import type { StateBlock } from "markdown-it";

/** The blocks that a rule may end without a blank line between. */
export const INTERRUPTS = { alt: ["paragraph", "reference", "blockquote", "list"] };

export function startOf(state: StateBlock, line: number): number {
  return (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
}

/** Without its indentation, and without the marks of the quotes and lists that it is in. */
export function lineAt(state: StateBlock, line: number): string {
  return state.src.slice(startOf(state, line), state.eMarks[line]).trimEnd();
}

/** Counted from the margin of the enclosing block, so negative for a line outside it. */
export function indentOf(state: StateBlock, line: number): number {
  return (state.sCount[line] ?? 0) - state.blkIndent;
}

/** Reads blocks from `line` on, for as long as they are indented to `margin`. */
export function readIndented(state: StateBlock, line: number, end: number, margin: number): void {
  const outer = state.blkIndent;
  state.blkIndent = margin;
  state.line = line;
  state.md.block.tokenize(state, line, end);
  state.blkIndent = outer;
}
