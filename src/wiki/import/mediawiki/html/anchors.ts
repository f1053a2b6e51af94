import Slugger, { slug } from "github-slugger";
import { all, HEADINGS, lineOf, verbatim } from "./dom.ts";

/** For each id in a rendered page, what a link must name to reach the same place in its Markdown. */
export function anchorsOf(body: HTMLElement): Map<string, string> {
  const anchors = new Map<string, string>();
  for (const { id } of all(body, "[id]")) anchors.set(id, slug(id));
  const slugger = new Slugger();
  for (const heading of all(body, HEADINGS)) {
    const text = lineOf(heading);
    if (text === "") continue;
    const id = slugger.slug(text);
    // The heading's own words read better in a link than its id does.
    const anchor = slug(text) === id && !/[[\]|#`<$]/.test(text) ? text : id;
    for (const named of [heading, ...all(heading, "[id]")]) anchors.set(named.id, anchor);
  }
  anchors.delete("");
  return anchors;
}

/** Keeps the ids outside headings that a link leads to, or that mark a place and do nothing else. */
export function keepAnchors(body: HTMLElement, linked: Set<string> | undefined): void {
  for (const element of all(body, "[id]")) {
    const isMarker = element.matches("span, div") && !element.firstChild;
    const id = slug(element.id);
    if (!id || element.closest(HEADINGS) || !(isMarker || linked?.has(element.id))) continue;
    const marker = verbatim(body, `<span id="${id}"></span>`);
    const cell = element.matches("tr") ? element.querySelector("td, th") : null;
    const holder = cell ?? (element.matches("td, th, li, dd, dt, p, caption") ? element : null);
    if (holder) holder.insertBefore(marker, holder.firstChild);
    else (element.closest("pre, code") ?? element).before(marker);
  }
}
