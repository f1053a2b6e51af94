/** Rewrites the wikitext that pandoc would misread or drop. */
import { NAMESPACE, type Site } from "./source.ts";
import { splitNamespace } from "./titles.ts";

const LITERAL = /<(nowiki|pre|source|syntaxhighlight|math)\b[^>]*(?<!\/)>[^]*?<\/\1>|<!--[^]*?-->/g;
const LINK = /\[\[([^[\]|\n]+)(\|(?:[^[\]\n]|\[\[[^[\]\n]*\]\]|\[[^[\]\n]*\])*)?\]\]/g;
const TEMPLATE = /(?<!\{)\{\{(?!\{)\s*(#\w+|[^{}|\n]+)/g;
const NAMED_NOTE = /<ref name\s*=\s*["']?([^"'>/]+?)["']?\s*(?:\/>|>([^]*?)<\/ref>)/g;
const GALLERY = /<gallery[^>]*>([^]*?)<\/gallery>/g;
const WIDE_CELL = /^([!|])(?![-+}]).*?colspan\s*=\s*["']?(\d{1,2})\b.*$/gm;
const PICTURE_OPTION =
  /^(?:thumb(?:nail)?|frame\w*|left|right|center|none|upright|\w+=.*|[\dx]+px)$/;

export const capitalized = (name: string): string =>
  name.replace(/^./u, (first) => first.toUpperCase());

const asName = (written: string): string => capitalized(written.trim().replaceAll("_", " "));

export function templatesIn(wikitext: string): string[] {
  const calls = wikitext.replace(LITERAL, "").matchAll(TEMPLATE);
  return [...new Set(Array.from(calls, ([, name = ""]) => asName(name)))];
}

/** Pandoc keeps a caption only as the picture's description, where no reader sees it. */
function picture(name: string, options: string): string {
  const parts = options.split(/\|(?![^[]*\]\])/).map((part) => part.trim());
  const caption = parts.findLast((part) => part !== "" && !PICTURE_OPTION.test(part));
  const isFramed = parts.some((part) => /^(?:thumb|thumbnail|frame)$/.test(part));
  return `[[File:${name}${options}]]${isFramed && caption ? ` ${caption} ` : ""}`;
}

function galleryPictures(lines: string, site: Site): string {
  const pictures = lines.split("\n").flatMap((line) => {
    const [name = "", ...caption] = line.trim().split("|");
    const file = splitNamespace(site, name).rest;
    return file ? [`[[File:${file}|thumb|120px|${caption.join("|")}]]`] : [];
  });
  return `\n${pictures.join("\n\n")}\n`;
}

/** Takes the categories out, too. An old pandoc drops the cells under one that spans columns. */
export function prepareWikitext(
  wikitext: string,
  site: Site,
  padsColumns: boolean,
): { text: string; categories: string[] } {
  const categories = new Set<string>();
  const notes = new Map<string, string>();
  for (const [, name = "", note] of wikitext.matchAll(NAMED_NOTE)) if (note) notes.set(name, note);
  // XML cannot hold a NUL, so it can stand for the text that must not be touched.
  const literals: string[] = [];
  const hide = (literal: string): string => `\0${literals.push(literal) - 1}\0`;
  const text = wikitext
    .replace(NAMED_NOTE, (whole, name: string, note?: string) =>
      note === undefined && notes.has(name) ? `<ref>${notes.get(name)}</ref>` : whole,
    )
    .replace(LITERAL, hide)
    .replace(/__[A-Z]+__/g, "")
    .replace(GALLERY, (_, lines: string) => galleryPictures(lines, site))
    .replace(WIDE_CELL, (line, mark: string, columns: string) =>
      padsColumns ? line + `\n${mark}`.repeat(Math.max(Number(columns) - 1, 0)) : line,
    )
    .replace(LINK, (whole, target: string, options: string | undefined) => {
      if (target.startsWith(":") && !options) return `[[${target}|${target.slice(1)}]]`;
      const { namespace, rest } = splitNamespace(site, target.trim());
      if (namespace === NAMESPACE.file) return picture(rest, options ?? "");
      if (namespace !== NAMESPACE.category) return whole;
      categories.add(asName(rest));
      return "";
    })
    .replace(/\0(\d+)\0/g, (_, index: string) => literals[Number(index)] ?? "");
  return { text, categories: [...categories] };
}
