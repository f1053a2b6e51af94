import { posix } from "node:path";
import { decodeText } from "../../core/decode-text.ts";
import { isMdx, pagePath, titleOfPath } from "../../core/paths.ts";
import { fold } from "../../core/title.ts";
import type { Settings } from "../../settings/schema.ts";
import type { ContentStore } from "../../storage/content-store.ts";
import { FOOTER_TITLE, panelIdPrefix, SIDEBAR_TITLE } from "../article.ts";
import { categoryOf, categoryTitle } from "../category.ts";
import { frontMatterFields } from "../markdown/front-matter-fields.ts";
import { findAmong } from "../markdown/find-among.ts";
import { renderMarkdown, type Rendering } from "../markdown/render.ts";
import { escapeHtml } from "../markdown/tokens.ts";
import { repeatsTitle, tableOfContents } from "../outline.ts";
import { redirectAnchor, redirectTarget } from "../redirect.ts";
import { highlightLimit } from "../time-limit.ts";
import { uploadNameOf } from "../upload-name.ts";
import { fileNames, urlBetween } from "./file-names.ts";
import { ALL_PAGES, framePage, FRONT_PAGE, readAssets, type StaticPage } from "./frame.ts";
import type { Output } from "./output.ts";

const MAX_REDIRECTS = 5;

interface Site {
  settings: Settings;
  texts: Map<string, string>;
  /** The titles that have each tag, by its folded form. */
  members: Map<string, string[]>;
  /** Where each page and upload goes, by title or name. */
  files: Record<"wiki" | "files", Map<string, string>>;
  findPath: (path: string) => string | null;
  /** The sidebar and footer differ only by the folder that they are shown in. */
  panels: Map<string, Pick<StaticPage, "sidebar" | "footer">>;
}

function storedTitle({ settings, findPath }: Site, title: string): string | null {
  const { pagesFolder } = settings.site;
  return titleOfPath(pagesFolder, findPath(pagePath(pagesFolder, title)) ?? "");
}

function textOf(site: Site, title: string): string {
  return site.texts.get(storedTitle(site, title) ?? "") ?? "";
}

/** The page where a chain of redirects ends; the page itself if the chain loops or breaks. */
function destinationOf(site: Site, title: string): string {
  let current: string | null = title;
  for (let hops = 0; current !== null && hops <= MAX_REDIRECTS; hops++) {
    const target = redirectTarget(textOf(site, current));
    if (target === null) return current;
    current = storedTitle(site, target);
  }
  return title;
}

function render(site: Site, title: string, file: string, idPrefix = ""): Promise<Rendering> {
  return renderMarkdown(textOf(site, title), {
    title,
    idPrefix,
    highlightLimit,
    mdx: isMdx(site.findPath(pagePath(site.settings.site.pagesFolder, title)) ?? ""),
    pagesFolder: site.settings.site.pagesFolder,
    find: async (paths) => paths.map(site.findPath),
    urlOf({ route, name, fragment }) {
      // A static redirect would drop the link's anchor, so the link goes straight to its end.
      const to = site.files[route].get(
        route === "wiki" && fragment ? destinationOf(site, name) : name,
      );
      return to === undefined ? null : urlBetween(file, to);
    },
  });
}

async function framed(site: Site, page: Omit<StaticPage, "sidebar" | "footer">): Promise<string> {
  const folder = posix.dirname(page.file);
  const panel = (title: string): Promise<Rendering> =>
    render(site, title, page.file, panelIdPrefix(title));
  const panels = site.panels.get(folder) ?? {
    sidebar: await panel(SIDEBAR_TITLE),
    footer: await panel(FOOTER_TITLE),
  };
  site.panels.set(folder, panels);
  return framePage(site.settings, { ...page, ...panels });
}

function linkList(site: Site, titles: string[], file: string): string {
  const items = titles.map((title) => {
    const to = site.files.wiki.get(title);
    const href = to === undefined ? "" : ` href="${escapeHtml(urlBetween(file, to))}"`;
    return `<li><a${href} dir="auto">${escapeHtml(title)}</a></li>`;
  });
  return titles.length > 0 ? `<ul>${items.join("\n")}</ul>` : "";
}

/** The members of a category's page, and the categories that a page is in. */
function categoryLists(site: Site, title: string, file: string): string {
  const members = site.members.get(fold(categoryOf(title) ?? "")) ?? [];
  const { tags } = frontMatterFields(textOf(site, title));
  const categories = tags.flatMap((tag) => storedTitle(site, categoryTitle(tag)) ?? []);
  return linkList(site, members, file) + linkList(site, categories, file);
}

async function articlePage(site: Site, title: string, file: string): Promise<string> {
  const body = await render(site, title, file);
  body.html += categoryLists(site, title, file);
  const repeats = repeatsTitle(title, body);
  const destination = destinationOf(site, title);
  const to = destination === title ? undefined : site.files.wiki.get(destination);
  const redirect = to && urlBetween(file, to) + redirectAnchor(textOf(site, title));
  const contents = tableOfContents(body.headings.slice(repeats ? 1 : 0));
  return framed(site, { file, title, body, contents, redirect, repeatsTitle: repeats });
}

function listPage(site: Site, file: string): Promise<string> {
  const titles = [...site.files.wiki.keys()].sort((one, other) => one.localeCompare(other, "en"));
  const body = { html: linkList(site, titles, file), direction: "ltr" } as const;
  return framed(site, { file, title: "All pages", body });
}

async function readSite(content: ContentStore, settings: Settings, head: string): Promise<Site> {
  const titleOf = (path: string): string | null => titleOfPath(settings.site.pagesFolder, path);
  const paths = ((await content.list(head)) ?? []).map(({ path }) => path);
  const texts = new Map<string, string>();
  for await (const { path, bytes } of content.readAll(head, (path) => titleOf(path) !== null)) {
    texts.set(titleOf(path) ?? "", decodeText(bytes));
  }
  const files = {
    wiki: fileNames("wiki", [...texts.keys()], ".html"),
    files: fileNames(
      "files",
      paths.flatMap((path) => uploadNameOf(path) ?? []),
    ),
  };
  const members: Site["members"] = new Map();
  for (const [title, text] of texts) {
    for (const tag of new Set(frontMatterFields(text).tags.map(fold))) {
      members.set(tag, [...(members.get(tag) ?? []), title]);
    }
  }
  return { settings, texts, members, files, findPath: findAmong(paths), panels: new Map() };
}

/** Writes the wiki as it stands at one commit. */
export async function exportSite(
  content: ContentStore,
  settings: Settings,
  output: Output,
  onProgress: (done: number, total: number) => void,
): Promise<{ pages: number; files: number }> {
  const head = (await content.head()) ?? "";
  const [site, assets] = await Promise.all([readSite(content, settings, head), readAssets()]);
  const { wiki: pages, files: uploads } = site.files;
  await output.claim([
    FRONT_PAGE,
    ALL_PAGES,
    ...assets.keys(),
    ...pages.values(),
    ...uploads.values(),
  ]);

  let done = 0;
  const advance = (): void => onProgress(++done, pages.size + uploads.size);
  for (const [title, file] of pages) {
    await output.write(file, await articlePage(site, title, file));
    advance();
  }
  for await (const { path, bytes } of content.readAll(
    head,
    (path) => uploadNameOf(path) !== null,
  )) {
    await output.write(uploads.get(uploadNameOf(path) ?? "") ?? "", bytes);
    advance();
  }
  for (const [file, text] of assets) await output.write(file, text);
  await output.write(ALL_PAGES, await listPage(site, ALL_PAGES));
  const home = storedTitle(site, settings.site.homePage);
  await output.write(
    FRONT_PAGE,
    await (home ? articlePage(site, home, FRONT_PAGE) : listPage(site, FRONT_PAGE)),
  );
  return { pages: pages.size, files: uploads.size };
}
