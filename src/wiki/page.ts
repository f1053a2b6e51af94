import { decodeText } from "../core/decode-text.ts";
import { pagePath, titleOfPath } from "../core/paths.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import type { CatalogEntry, LastChange } from "../storage/catalog.ts";

export interface Page extends LastChange {
  /** As stored, which may differ from the title asked for in case, `_` and `-`. */
  title: string;
  path: string;
  blob: string;
  text: string;
}

export interface FoundPage {
  title: string;
  path: string;
  /** Null when there is no such page; the title and path are then where it would go. */
  entry: CatalogEntry | null;
}

export function isRevision(text: string): boolean {
  return /^[0-9a-f]{7,64}$/.test(text);
}

/** Reads the catalog's answer for a title's path. */
export function foundPage(
  settings: Settings,
  title: string,
  entry?: CatalogEntry | null,
): FoundPage {
  const { pagesFolder } = settings.site;
  const stored = entry && titleOfPath(pagesFolder, entry.path);
  if (entry && stored) return { title: stored, path: entry.path, entry };
  return { title, path: pagePath(pagesFolder, title), entry: null };
}

export async function findPage(
  backend: Backend,
  settings: Settings,
  title: string,
): Promise<FoundPage> {
  const [entry] = await backend.catalog.find([pagePath(settings.site.pagesFolder, title)]);
  return foundPage(settings, title, entry);
}

/** Like `findPage`, but a deleted page gets the path that it had, which may end in `.mdx`. */
export async function findPageOrDeleted(
  backend: Backend,
  settings: Settings,
  title: string,
): Promise<FoundPage> {
  const page = await findPage(backend, settings, title);
  if (page.entry) return page;
  const lastAt = async (path: string): Promise<number> =>
    (await backend.content.history({ path, limit: 1 }))[0]?.time ?? 0;
  const path = pagePath(settings.site.pagesFolder, title, ".mdx");
  const last = await lastAt(path);
  return last > 0 && last >= (await lastAt(page.path)) ? { ...page, path } : page;
}

export async function readPage(
  backend: Backend,
  settings: Settings,
  asked: string,
): Promise<Page | null> {
  const { title, path, entry } = await findPage(backend, settings, asked);
  if (!entry) return null;
  const { catalog } = backend;
  const [text, last] = await Promise.all([catalog.text(entry.blob), catalog.lastChange(entry)]);
  return { title, path, blob: entry.blob, text, ...last };
}

/** Like `readPage`, but it may lack the author and time rather than keep a reader waiting for them. */
export const readPageToShow: typeof readPage = async (backend, settings, asked) => {
  const { title, path, entry } = await findPage(backend, settings, asked);
  if (!entry) return null;
  const [text, last] = await backend.catalog.textAndChange(entry);
  return { title, path, blob: entry.blob, text, ...last };
};

/** The page as it stood at a commit; null if it did not exist then. */
export async function readRevision(
  backend: Backend,
  settings: Settings,
  asked: string,
  revision: string,
): Promise<Page | null> {
  if (!isRevision(revision)) return null;
  const { title, path } = await findPageOrDeleted(backend, settings, asked);
  const [file, [commit]] = await Promise.all([
    backend.content.read(path, revision),
    backend.content.history({ path, from: revision, limit: 1 }),
  ]);
  if (!file || !commit) return null;
  const last = { revision: commit.revision, author: commit.author.name, time: commit.time };
  return { title, path, blob: file.blob, text: decodeText(file.bytes), ...last };
}
