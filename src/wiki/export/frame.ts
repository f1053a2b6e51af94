import { readFile } from "node:fs/promises";
import type { Settings } from "../../settings/schema.ts";
import type { Rendering } from "../markdown/render.ts";
import { escapeHtml } from "../markdown/tokens.ts";
import { urlBetween } from "./file-names.ts";

export const FRONT_PAGE = "index.html";
export const ALL_PAGES = "all-pages.html";
const STYLE = "style.css";
const ICON = "favicon.svg";

const SHEETS = ["tokens", "base", "controls", "frame", "prose", "maths", "article"];
const POLICY = "script-src 'none'; object-src 'none'; base-uri 'none'; form-action 'none'";

type Prose = Pick<Rendering, "html" | "direction">;

export interface StaticPage {
  /** Within the exported folder. */
  file: string;
  title: string;
  body: Prose;
  /** The body starts with the title, which is then shown only once. */
  repeatsTitle?: boolean;
  contents?: { id: string; text: string; nested: boolean }[];
  sidebar: Prose;
  footer: Prose;
  /** Where a redirect sends its reader. */
  redirect?: string | undefined;
}

/** The wiki's own style sheets and icon, by the file they go to. */
export async function readAssets(): Promise<Map<string, string>> {
  const read = (path: string): Promise<string> =>
    readFile(new URL(`../../../${path}`, import.meta.url), "utf8");
  const sheets = await Promise.all(SHEETS.map((name) => read(`src/web/styles/${name}.css`)));
  return new Map([
    [STYLE, sheets.join("\n")],
    [ICON, await read("src/web/public/favicon.svg")],
  ]);
}

function prose({ html, direction }: Prose, look = ""): string {
  return `<div class="prose${look}" dir="${direction}">${html}</div>`;
}

function contentsOf({ contents = [] }: StaticPage): { above: string; beside: string } {
  if (contents.length === 0) return { above: "", beside: "" };
  const items = contents.map(
    ({ id, text, nested }) =>
      `<li${nested ? ' class="nested"' : ""} dir="auto"><a href="#${id}">${escapeHtml(text)}</a></li>`,
  );
  const list = `<ol>${items.join("")}</ol>`;
  return {
    above: `<details class="contents above"><summary>Contents</summary>${list}</details>`,
    beside: `<nav class="contents beside" aria-label="Contents"><h2>Contents</h2>${list}</nav>`,
  };
}

/** The article layout without what needs a server: search, editing and history. */
export function framePage({ site }: Settings, page: StaticPage): string {
  const { file, title, body, sidebar, footer, redirect } = page;
  const url = (to: string): string => escapeHtml(urlBetween(file, to));
  const contents = contentsOf(page);
  const allPages = `<a href="${url(ALL_PAGES)}">All pages</a>`;
  return `<!doctype html>
<html lang="${site.language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="${POLICY}">
${redirect ? `<meta http-equiv="refresh" content="0; url=${escapeHtml(redirect)}">` : ""}
<title>${escapeHtml(title === site.name ? title : `${title} · ${site.name}`)}</title>
<link rel="icon" href="${url(ICON)}" type="image/svg+xml">
<link rel="stylesheet" href="${url(STYLE)}">
</head>
<body>
<header class="site-header"><div class="frame">
<a class="brand" href="${url(FRONT_PAGE)}"><img src="${url(ICON)}" alt="" width="28" height="28">${escapeHtml(site.name)}</a>
</div></header>
<div class="site-body frame">
<main>
<header class="page-heading"><h1 dir="auto">${escapeHtml(title)}</h1></header>
${contents.above}
<article>${prose(body, page.repeatsTitle ? " repeats-title" : "")}</article>
${footer.html && `<footer class="article-foot">${prose(footer)}</footer>`}
</main>
<nav class="sidebar" aria-label="Sidebar"><div dir="${sidebar.direction}">${sidebar.html}</div><p>${allPages}</p></nav>
${contents.beside}
</div>
</body>
</html>
`;
}
