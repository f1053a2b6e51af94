import type { Remark } from "../source.ts";
import { anchorsOf } from "./html/anchors.ts";
import { cleanPage } from "./html/clean.ts";
import { all } from "./html/dom.ts";
import { readLink, type LinkTarget } from "./link-target.ts";
import { isAddress } from "./pseudonyms.ts";
import { ifAvailable, NAMESPACE } from "./source.ts";
import type { ListedPage, Rendered, Site, Source } from "./source.ts";
import { inNamespace, splitNamespace } from "./titles.ts";

/** Interface messages, templates and Lua modules. They come over only if a page links to them. */
const MACHINERY = new Set([NAMESPACE.interface, 10, 828]);

export interface SurveyedPage {
  /** Null for a category that has members and no page. */
  page: ListedPage | null;
  anchors: Map<string, string>;
  redirect: { title: string; fragment: string } | null;
}

/** What must be known of the whole wiki before any one page can be written. All by old title. */
export interface Survey {
  pages: Map<string, SurveyedPage>;
  /** The ids in each page that some link leads to. */
  linkedIds: Map<string, Set<string>>;
}

export function redirectIn(site: Site, body: HTMLElement, from: string): LinkTarget | null {
  const link = body.querySelector(".redirectText a");
  return link ? readLink(site, link, from) : null;
}

function add(sets: Map<string, Set<string>>, key: string, value: string): void {
  sets.set(key, (sets.get(key) ?? new Set<string>()).add(value));
}

function isAboutAddress(site: Site, { title, namespace }: ListedPage): boolean {
  return namespace !== 0 && isAddress(splitNamespace(site, title).rest.split("/")[0] ?? "");
}

/** Reads the latest revision of each page that is to come over. */
export async function surveyWiki(
  { site, pages: listed }: Source,
  render: (page: ListedPage) => Promise<Rendered>,
  { remarks, onProgress }: { remarks: Remark[]; onProgress: (done: number, of: number) => void },
): Promise<Survey> {
  const survey: Survey = { pages: new Map(), linkedIds: new Map() };
  const categories = new Set<string>();
  const byTitle = new Map(listed.map((page) => [page.title, page]));
  const wanted = new Set(listed.filter(({ namespace }) => !MACHINERY.has(namespace)));
  const want = (title: string): void => {
    const page = byTitle.get(title);
    if (page) wanted.add(page);
  };
  want(site.mainPage);

  async function read(page: ListedPage): Promise<void> {
    const { title } = page;
    const rendered = await ifAvailable(remarks, title, () => render(page));
    if (!rendered) return;
    const body = cleanPage(rendered.html);
    // What is kept is cloned, since a slice of the page's HTML would keep all of it in memory.
    for (const link of all(body, "a[href]")) {
      const target = readLink(site, link, title);
      if (target.kind !== "page") continue;
      if (!MACHINERY.has(page.namespace) || link.closest(".redirectText")) want(target.title);
      if (target.fragment)
        add(survey.linkedIds, ...structuredClone([target.title, target.fragment] as const));
    }
    for (const name of rendered.categories) {
      categories.add(structuredClone(inNamespace(site, NAMESPACE.category, name)));
    }
    const target = redirectIn(site, body, title);
    const redirect = target?.kind === "page" ? target : null;
    survey.pages.set(title, { page, ...structuredClone({ anchors: anchorsOf(body), redirect }) });
  }

  let done = 0;
  for (const page of wanted) {
    if (isAboutAddress(site, page)) {
      remarks.push({ kind: "skipped", path: page.title, message: "it names an editor's address" });
    } else await read(page);
    onProgress(++done, wanted.size);
  }
  for (const [title, { redirect }] of survey.pages) {
    // A link to a section can pass through a redirect.
    for (const id of redirect ? (survey.linkedIds.get(title) ?? []) : []) {
      add(survey.linkedIds, redirect?.title ?? "", id);
    }
  }
  for (const title of categories) {
    if (!survey.pages.has(title)) {
      survey.pages.set(title, { page: null, anchors: new Map(), redirect: null });
    }
  }
  return survey;
}
