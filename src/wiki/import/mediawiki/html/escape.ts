import { all, replace, verbatim } from "./dom.ts";

/** Only what could be read as markup is escaped, so that `snake_case` and `a < b` stay readable. */
const ANYWHERE =
  /[\\*`[\]$]|<(?=[\w/!?]|$)|&(?=#?\w+;)|^~|~(?=~|$)|=(?==)|:(?=[\w+-]+:(?!\w))|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
const STARTS_BLOCK = /^(\s*)([>=]|[-+](?=[\s-]|$)|#(?=#*(?:\s|$)|redirect))/i;
const STARTS_LIST = /^(\s*\d{1,9})([.)](?:\s|$))/;

export function escapeText(text: string): string {
  return text
    .replace(ANYWHERE, "\\$&")
    .replace(STARTS_BLOCK, "$1\\$2")
    .replace(STARTS_LIST, "$1\\$2");
}

/** For the round brackets of a link or picture. */
export function escapeDestination(url: string): string {
  return url.replace(/[\s<>|]/g, encodeURIComponent).replace(/[()\\]|&(?=#?\w+;)/g, "\\$&");
}

/** Text is escaped piece by piece, so pieces that nothing will separate must first become one. */
export function joinText(body: HTMLElement): void {
  const unwrap = (element: Element): void => replace(element, ...Array.from(element.childNodes));
  for (const element of all(body, "span, font, small, big, abbr, cite, bdi")) unwrap(element);
  for (const element of all(body, "b, strong, i, em, s, code")) {
    if (element.textContent.trim() === "" && !element.firstElementChild) unwrap(element);
  }
  for (const code of all(body, "code")) {
    const before = code.previousSibling;
    if (before?.nodeName !== "CODE") continue;
    code.insertBefore(body.ownerDocument.createTextNode(before.textContent ?? ""), code.firstChild);
    before.remove();
  }
  body.normalize();
}

/** A `!` before a link would make it a picture, and a `(` after it would give it an address. */
export function escapeNeighbours(body: HTMLElement): void {
  for (const link of all(body, "a, img, data")) {
    if (link.closest("pre")) continue;
    const { previousSibling: before, nextSibling: after } = link;
    if (before?.nodeValue?.endsWith("!")) {
      before.nodeValue = before.nodeValue.slice(0, -1);
      link.before(verbatim(body, "\\!"));
    }
    if (after?.nodeValue?.startsWith("(")) {
      after.nodeValue = after.nodeValue.slice(1);
      link.after(verbatim(body, "\\("));
    }
  }
}
