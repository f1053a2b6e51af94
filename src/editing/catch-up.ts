import type { Backend } from "../storage/backend.ts";
import { EMPTY_HEAD, readEntries } from "../storage/catalog-index.ts";
import { follows, rebuildCatalog, syncCatalog } from "../storage/catalog-sync.ts";
import { isPlaceholder, PLACEHOLDER } from "../storage/placeholder.ts";
import { refreshPending } from "./refresh-caches.ts";

/** Brings in commits made outside the wiki, and finishes what a function that died left undone. */
export async function catchUp(backend: Backend): Promise<void> {
  const { db, content } = backend;
  const listing = await readEntries(db, [PLACEHOLDER.path]);
  const known = listing?.head ?? null;
  const isUnfinished = listing?.entries.some(isPlaceholder) ?? true;
  if (isUnfinished && !backend.variable("HEDGEROW_READ_ONLY")) await backend.catalog.setUp();
  const head = await content.head(known);
  if (known !== (head ?? EMPTY_HEAD)) {
    // After a force-push even an unchanged file may name a revision that is gone.
    const isStep = known && head && (await follows(content, head, known));
    if (isStep || !(await rebuildCatalog(db, content))) await syncCatalog(db, content);
  }
  await refreshPending(backend);
}
