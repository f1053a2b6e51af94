import { byteLength, LIMITS } from "../../../core/limits.ts";
import { reasonOf } from "../../../core/log-line.ts";
import { pagePath, uploadPath } from "../../../core/paths.ts";
import type { Backend } from "../../../storage/backend.ts";
import { SIDEBAR_TITLE } from "../../article.ts";
import { redirectText } from "../../redirect.ts";
import type { Remark } from "../source.ts";
import { commitInBatches, type Counts, type Outgoing } from "./batches.ts";
import { commitConfiguration, listIn } from "./configuration.ts";
import { convertPage, type Plan } from "./convert-page.ts";
import { addressRemarks, aliasesFor, categoryAliases, isMereSpelling } from "./old-addresses.ts";
import { Reader, type Progress } from "./reader.ts";
import { committedEdits, replayHistory, type PastEdit } from "./replay-history.ts";
import { findSidebar, sidebarHtml } from "./sidebar.ts";
import { ifAvailable, NotAvailable, type Rendered, type Source } from "./source.ts";
import type { Spool } from "./spool.ts";
import { surveyWiki } from "./survey.ts";
import { rename, renamePages } from "./titles.ts";

export interface MoveOptions {
  history: boolean;
  overwrite: boolean;
  pagesFolder: string;
  spool: Spool;
  progress: Progress;
}

export interface Moved extends Counts {
  pages: number;
  redirects: number;
  files: number;
  revisions: number;
  lists: string[];
  /** Templates and the like that no page links to. */
  leftOut: string[];
  /** How many pages used each template that could not be expanded. */
  lostTemplates: Map<string, number>;
  remarks: Remark[];
}

const NO_TEXT: Rendered = { html: "", categories: [], lostTemplates: [] };

function markdownOf(plan: Plan, title: string, rendered: Rendered, remarks: Remark[]): Buffer {
  let text: string;
  try {
    text = convertPage(plan, title, rendered, (kind, message) => {
      remarks.push({ kind, path: title, message: structuredClone(message) });
    });
  } catch (error) {
    // One odd page must not keep the rest of the wiki from coming over.
    throw new NotAvailable(`its HTML could not be converted: ${reasonOf(error)}`);
  }
  if (byteLength(text) <= LIMITS.pageBytes) return Buffer.from(text);
  throw new NotAvailable(`a page can be ${LIMITS.pageBytes / 1024} KiB at most; split it`);
}

/** Fetches everything first, and then commits it. Running it again does only what is left. */
export async function moveWiki(
  { content, secret }: Pick<Backend, "content" | "secret">,
  source: Source,
  { history, overwrite, pagesFolder, spool, progress }: MoveOptions,
): Promise<Moved> {
  const { site, remarks } = source;
  const reader = new Reader(source, spool, secret, progress);
  const survey = await surveyWiki(source, (page) => reader.render(page), {
    remarks,
    onProgress: progress("Fetched", "pages"),
  });
  const files = await reader.files();
  const plan: Plan = {
    ...survey,
    site,
    titles: renamePages(site, [...survey.pages.keys()], remarks),
    files: rename([...files.keys()], remarks),
  };
  const pages = [...survey.pages]
    .filter(([old]) => !isMereSpelling(plan, old))
    .map(([old, { page }]) => {
      const title = plan.titles.get(old) ?? old;
      return { old, page, title, path: pagePath(pagesFolder, title) };
    });

  let revisions = 0;
  if (history) {
    const listed = pages.flatMap(({ page, ...names }) => (page ? [{ page, ...names }] : []));
    const fetched = await reader.history(listed, await committedEdits(content));
    const edits = fetched.map(({ revision, of: { page, old, title, path } }): PastEdit => {
      const read = async (): Promise<Buffer> =>
        markdownOf(plan, old, await reader.render(page, revision.id), []);
      const name = `${old}, revision ${revision.id}`;
      return { ...revision, title, path, read: () => ifAvailable(remarks, name, read) };
    });
    const onProgress = progress("Committed", "revisions");
    revisions = await replayHistory(content, edits, { overwrite, onProgress });
  }

  const lostTemplates = new Map<string, number>();
  const written = { pages: 0, redirects: 0 };
  const outgoing: Outgoing[] = pages.map(({ old, page, path }) => ({
    name: old,
    path,
    async read() {
      const rendered = page ? await reader.render(page) : NO_TEXT;
      const bytes = markdownOf(plan, old, rendered, remarks);
      for (const name of rendered.lostTemplates) {
        lostTemplates.set(name, (lostTemplates.get(name) ?? 0) + 1);
      }
      written[survey.pages.get(old)?.redirect ? "redirects" : "pages"]++;
      return bytes;
    },
  }));
  const titles = pages.map((page) => page.title);
  for (const [name, title] of [...aliasesFor(titles, remarks), ...categoryAliases(pages)]) {
    const read = (): Buffer => Buffer.from(redirectText(title));
    outgoing.push({ name, path: pagePath(pagesFolder, name), read });
  }
  const sidebar = findSidebar(source);
  if (sidebar) {
    const read = async (): Promise<Buffer> => {
      const html = sidebarHtml(site, await source.wikitext(sidebar));
      return markdownOf(plan, SIDEBAR_TITLE, { ...NO_TEXT, html }, remarks);
    };
    outgoing.push({ name: sidebar.title, path: pagePath(pagesFolder, SIDEBAR_TITLE), read });
  }
  for (const [name, read] of files) {
    outgoing.push({ name, path: uploadPath(plan.files.get(name) ?? name), read });
  }
  const onProgress = progress("Wrote", "pages and files");
  const counts = await commitInBatches(content, outgoing, { overwrite, remarks, onProgress });
  const homePage = plan.titles.get(site.mainPage) ?? "";
  const lists = await commitConfiguration(content, source, { homePage, remarks });

  if (!homePage) {
    const message = "the front page is not among the pages; site.homePage chooses another";
    remarks.push({ kind: "note", path: site.mainPage, message });
  }
  remarks.push(...addressRemarks(site));
  const mentioned = new Set(remarks.map(({ path }) => path));
  const leftOut = source.pages
    .filter((page) => !survey.pages.has(page.title) && !listIn(source, page) && page !== sidebar)
    .map(({ title }) => title)
    .filter((title) => !mentioned.has(title));
  const totals = { ...counts, ...written, files: files.size, revisions };
  return { ...totals, lists, leftOut, lostTemplates, remarks };
}
