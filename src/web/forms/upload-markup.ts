import { titleUrl } from "../urls.ts";

/** The Markdown that shows an uploaded picture, or links to a PDF. */
export function uploadMarkup(name: string): string {
  const label = name.replace(/\.[^.]*$/, "").replace(/[[\]`<*&]/g, "\\$&");
  const url = titleUrl("files", name).replaceAll("(", "%28").replaceAll(")", "%29");
  return `${/\.pdf$/i.test(name) ? "" : "!"}[${label}](${url})`;
}
