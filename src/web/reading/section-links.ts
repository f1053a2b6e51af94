import { escapeHtml } from "../../wiki/markdown/tokens.ts";
import { titleUrl } from "../urls.ts";

/** Bounds what a page of nothing but headings can add to its own size. */
const MOST_CHARACTERS = 200_000;
const LABEL_CHARACTERS = 100;

/** Makes each heading's edit link. Its word comes from the style sheet, so copied text leaves it out. */
export function sectionLinks(title: string): (section: number, heading: string) => string {
  const url = escapeHtml(titleUrl("edit", title));
  let left = MOST_CHARACTERS;
  return (section, heading) => {
    const label = escapeHtml(`Edit section: ${heading.slice(0, LABEL_CHARACTERS).toWellFormed()}`);
    const link = `<a class="edit-section" href="${url}?section=${section}" rel="nofollow" aria-label="${label}"></a>`;
    left -= link.length;
    return left < 0 ? "" : link;
  };
}
