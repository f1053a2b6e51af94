import { findProtections, type Protection } from "../../accounts/protection.ts";
import { logFault } from "../../core/log-line.ts";
import type { Refusal } from "../../core/refusal.ts";
import { refuseMissing } from "../../editing/write.ts";
import { readPage, type Page } from "../../wiki/page.ts";

export interface PageInfo {
  page: Page;
  /** Null when Redis could not be asked. */
  protections: Protection[] | null;
}

export async function loadInfo(
  { backend, settings }: App.Locals,
  title: string,
): Promise<PageInfo | Refusal> {
  const [page, protections] = await Promise.all([
    readPage(backend, settings, title),
    findProtections(backend.db, [title]).catch((error: unknown) => {
      logFault("reading a page's protection", error);
      return null;
    }),
  ]);
  return page ? { page, protections } : refuseMissing(title);
}
