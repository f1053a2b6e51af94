import type { Refusal } from "../../core/refusal.ts";
import { renderArticle, type Article } from "../../wiki/article.ts";
import { findPage, readRevision, type Page } from "../../wiki/page.ts";
import { refuseRevision } from "../changes/comparison.ts";
import { refuseOldText } from "../changes/old-text-access.ts";

export interface RevisionView {
  page: Page;
  article: Article;
  /** Whether the page has this same text now. */
  current: boolean;
}

export async function loadRevision(
  locals: App.Locals,
  title: string,
  id: string,
): Promise<RevisionView | Refusal> {
  const { backend, settings } = locals;
  const [page, now] = await Promise.all([
    readRevision(backend, settings, title, id),
    findPage(backend, settings, title),
  ]);
  if (!page) return refuseRevision(title);
  const denied = await refuseOldText(locals, page);
  if (denied) return denied;
  return {
    page,
    article: await renderArticle(backend, settings, page),
    current: now.entry?.blob === page.blob,
  };
}
