import { titleOfPath } from "../core/paths.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { appendToJournal } from "./search/journal.ts";

/**
 * Tells search and backlinks of a commit, once the catalog has it. It only notes the paths: the
 * next search on each instance reads the pages. Calling it twice does no harm.
 */
export async function indexChanges(
  backend: Backend,
  settings: Settings,
  changes: { path: string }[],
): Promise<void> {
  const pages = changes
    .map(({ path }) => path)
    .filter((path) => titleOfPath(settings.site.pagesFolder, path) !== null);
  if (pages.length > 0) await appendToJournal(backend.db, pages);
}

/** For when it is not known what changed: every instance compares its index with the catalog. */
export async function rebuildIndexes(backend: Backend, _settings: Settings): Promise<void> {
  await appendToJournal(backend.db, null);
}
