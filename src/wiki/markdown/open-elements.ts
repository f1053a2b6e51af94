import { BLOCKS, HEADINGS, PARENTS, TABLE_FRAME } from "./allowed-html.ts";

const MAX_DEPTH = 100;

/**
 * How many of the open elements stay open when `name` starts, or null if it cannot start here.
 *
 * A browser closes some elements by itself. If we wrote their end tags later all the same, those
 * would close the site's own elements. So we close first whatever a browser would.
 */
export function depthFor(open: readonly string[], name: string): number | null {
  const parents = PARENTS.get(name);
  if (parents) {
    const parent = open.findLastIndex((element) => parents.has(element));
    return parent < 0 ? null : parent + 1;
  }
  let depth = open.length;
  const closeIfOpen = (index: number): void => {
    if (index >= 0) depth = Math.min(depth, index);
  };
  if (TABLE_FRAME.has(open.at(-1) ?? "")) {
    if (!BLOCKS.has(name)) return null;
    closeIfOpen(open.lastIndexOf("table"));
  }
  if (BLOCKS.has(name)) closeIfOpen(open.indexOf("p"));
  if (name === "a") closeIfOpen(open.indexOf("a"));
  if (HEADINGS.has(name)) closeIfOpen(open.findIndex((element) => HEADINGS.has(element)));
  return depth < MAX_DEPTH ? depth : null;
}
