import { encodeTitle } from "../../../../core/title.ts";
import { bareUrlLength } from "../../../markdown/bare-url.ts";
import { fragmentFor, isImageName } from "../../../markdown/targets.ts";
import { escapeHtml } from "../../../markdown/tokens.ts";
import { lineOf } from "./dom.ts";
import { escapeDestination, escapeText } from "./escape.ts";

/** Where a link or picture leads in the new wiki. An empty title is the page itself. */
export type Destination = { title: string; anchor: string } | { file: string } | { url: string };

const FITS_WIKILINK = /^[^[\]|`<$\\\n]{1,400}$/;

export function urlOf(destination: Destination): string {
  if ("url" in destination) return destination.url;
  if ("file" in destination) return `/files/${encodeTitle(destination.file)}`;
  const { title, anchor } = destination;
  return (title && `/wiki/${encodeTitle(title)}`) + fragmentFor(anchor) || "#";
}

function isBareUrl(link: Element, url: string): boolean {
  const start = /^https?:\/\//.exec(url)?.[0].length;
  const isSetOff =
    /(?:^|\s)$/.test(link.previousSibling?.textContent ?? "") &&
    /^[.,]?(?:\s|$)/.test(link.nextSibling?.textContent ?? "") &&
    link.parentElement?.matches("p, li, dd, td");
  const isPlain = /^[\w:/.?=&%#+-]+$/.test(url) && !/\W_|_\W|==/.test(url);
  return Boolean(start && isSetOff && isPlain && start + bareUrlLength(url, start) === url.length);
}

export function writeLink(content: string, link: Element, destination: Destination): string {
  const label = lineOf(link);
  if (content.trim() === "") return "";
  if ("title" in destination && link.children.length === 0) {
    const { title, anchor } = destination;
    const target = anchor ? `${title}#${anchor}` : title;
    if (FITS_WIKILINK.test(target) && FITS_WIKILINK.test(label) && !/^mailto:/i.test(target)) {
      return label === target.replace(/^#/, "") ? `[[${target}]]` : `[[${target}|${label}]]`;
    }
  }
  const url = urlOf(destination);
  if (label === url && /^https?:\/\/[^\s<>|]+$/.test(url)) {
    return isBareUrl(link, url) ? url : `<${url}>`;
  }
  return `[${content.trim().replace(/\s*\n\s*/g, " ")}](${escapeDestination(url)})`;
}

export function writeImage(image: Element, destination: Destination): string {
  const alt = (image.getAttribute("alt") ?? "").replace(/\s+/g, " ").trim();
  const width = /^\d{1,4}$/.exec(image.getAttribute("width") ?? "")?.[0];
  if ("file" in destination && isImageName(destination.file) && !image.closest("a")) {
    const parts = [destination.file, alt === destination.file ? "" : alt, width].filter(Boolean);
    if (parts.every((part = "") => FITS_WIKILINK.test(part))) return `![[${parts.join("|")}]]`;
  }
  const url = urlOf(destination);
  // The wiki drew a preview of a PDF or a film, which the file itself cannot give.
  if ("file" in destination && !isImageName(destination.file)) {
    const label = escapeText(alt || destination.file);
    return image.closest("a") ? label : `[${label}](${escapeDestination(url)})`;
  }
  if (!width) return `![${escapeText(alt)}](${escapeDestination(url)})`;
  return `<img src="${escapeHtml(url)}" alt="${escapeHtml(alt)}" width="${width}">`;
}
