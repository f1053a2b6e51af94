/** Where a generator, with its default configuration, puts a page. */
import { slug } from "github-slugger";
import { encodeTitle } from "../../core/title.ts";
import type { Generator } from "../../settings/sections/site.ts";

type Field = (name: string) => string | undefined;
type Router = (folders: string[], name: string, field: Field) => string;

const folder = (...parts: string[]): string => [...parts, ""].join("/");
const withoutNumber = (name: string): string => name.replace(/^\d+\s*[-_.]+\s*(?=[^-_.\s\d])/, "");
const htmlFile: Router = (folders, name) =>
  name === "index" ? folder(...folders) : `${folder(...folders)}${name}.html`;

const ROUTERS: Partial<Record<Generator, Router>> = {
  astro(folders, name, field) {
    const id = field("slug") ?? [...folders, name].map((part) => slug(part)).join("/");
    return folder(id.replace(/(^|\/)index$|\/$/, ""));
  },
  docusaurus(folders, name, field) {
    const [own, above] = [field("slug"), folder(...folders.map(withoutNumber))];
    if (own) return own.startsWith("/") ? own : above + own;
    const isIndex = /^(index|readme)$/i.test(name) || name === folders.at(-1);
    return isIndex ? above : above + (field("id") ?? withoutNumber(name));
  },
  mkdocs: (folders, name) => folder(...folders, ...(/^(index|README)$/.test(name) ? [] : [name])),
  hugo(folders, name, field) {
    const parts = /^_?index$/.test(name) ? folders : [...folders, name];
    const own = field("slug");
    const path = folder(...(own && name !== "_index" ? [...parts.slice(0, -1), own] : parts));
    return field("url") ?? path.toLowerCase().replaceAll(" ", "-");
  },
  jekyll: (folders, name, field) => field("permalink") ?? htmlFile(folders, name, field),
  vitepress: htmlFile,
};

/** Reads one-line values only, which is how these fields are written, in YAML and in TOML. */
function fieldsOf(text: string): Field {
  const [, , block = ""] = /^(---|\+\+\+)\r?\n([^]*?)\n\1/.exec(text.slice(0, 8000)) ?? [];
  return (name) => new RegExp(`^${name} ?[:=] *["']?([^"'\\s#]+)`, "m").exec(block)?.[1];
}

/** The page's address under `siteUrl`, or `siteUrl` itself if the generator's ways are unknown. */
export function addressOnSite(
  generator: Generator,
  siteUrl: string,
  { title, text }: { title: string; text: string },
): string {
  const folders = title.split("/");
  const name = folders.pop() ?? "";
  const path = ROUTERS[generator]?.(folders, name, fieldsOf(text)) ?? "";
  // Encoded and appended, so that no front matter can lead the link to another host.
  return `${siteUrl.replace(/\/$/, "")}/${encodeTitle(path.replace(/^\/+/, ""))}`;
}
