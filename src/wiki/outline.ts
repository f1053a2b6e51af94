import { fold } from "../core/title.ts";
import type { Heading } from "./markdown/document.ts";

const FEWEST = 3;
const MOST = 300;

/** Many pages open by repeating their title, which the page's frame has shown already. */
export function repeatsTitle(title: string, page: { html: string; headings: Heading[] }): boolean {
  const name = title.split("/").at(-1) ?? title;
  return page.html.startsWith("<h1") && fold(page.headings[0]?.text ?? "") === fold(name);
}

/** The headings of the two highest levels in use; none if they are too few to help. */
export function tableOfContents(headings: Heading[]): (Heading & { nested: boolean })[] {
  const [top = 1, second = top] = [...new Set(headings.map(({ depth }) => depth))].sort(
    (a, b) => a - b,
  );
  const listed = headings.filter(({ depth }) => depth <= second).slice(0, MOST);
  return listed.length < FEWEST
    ? []
    : listed.map((heading) => ({ ...heading, nested: heading.depth > top }));
}
