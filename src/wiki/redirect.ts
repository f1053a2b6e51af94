import { parseTitle } from "../core/title.ts";
import { isWikilinkUrl } from "./markdown/destination.ts";
import { splitFrontMatter } from "./markdown/front-matter.ts";
import { decodeLeniently, fragmentFor, joinName, splitTarget } from "./markdown/targets.ts";

const REDIRECT = /^#REDIRECT[ \t]{0,9}:?[ \t]{0,9}\[\[([^\n]{1,9000}?)\]\]/i;
/** What a wikilink would read as syntax. A redirect spells these in percent-encoding. */
const SYNTAX = /[[\]|]|(?<! )#(?=[^\s#])|%(?=[0-9a-f]{2})|^mailto:/gi;

export function redirectText(title: string): string {
  return `#REDIRECT [[${title.replace(SYNTAX, (syntax) => encodeURIComponent(syntax))}]]\n`;
}

function readRedirect(text: string): { title: string; anchor: string } | null {
  const target = REDIRECT.exec(splitFrontMatter(text).body.trimStart())?.[1]?.split("|")[0]?.trim();
  if (!target || isWikilinkUrl(target)) return null;
  const { name, anchor } = splitTarget({ syntax: "wikilink", target });
  const title = parseTitle(decodeLeniently(joinName([], name)));
  return typeof title === "string" ? { title, anchor } : null;
}

/** The title that a page sends its readers to. Never a URL: a redirect cannot leave the wiki. */
export function redirectTarget(text: string): string | null {
  return readRedirect(text)?.title ?? null;
}

/** The heading that a redirect names, ready to append to a URL; or empty. */
export function redirectAnchor(text: string): string {
  return encodeURI(fragmentFor(readRedirect(text)?.anchor ?? "").toWellFormed());
}
