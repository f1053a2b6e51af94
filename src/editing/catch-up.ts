import type { Backend } from "../storage/backend.ts";
import { EMPTY_HEAD, readHead } from "../storage/catalog-index.ts";
import { rebuildCatalog, syncCatalog } from "../storage/catalog-sync.ts";
import { refreshPending } from "./refresh-caches.ts";

const COMMITS_SEARCHED = 100;

/** Brings in commits made outside the wiki, and finishes what a function that died left undone. */
export async function catchUp(backend: Backend): Promise<void> {
  const { db, content } = backend;
  const known = await readHead(db);
  const head = await content.head();
  // The first look at the catalog sets up an empty repository.
  if (known === null && head === null) await backend.catalog.all();
  else if (known !== (head ?? EMPTY_HEAD)) {
    // After a force-push even an unchanged file may name a revision that is gone.
    const recent =
      known && head ? await content.history({ from: head, limit: COMMITS_SEARCHED }) : [];
    const follows = recent.some(({ revision }) => revision === known);
    if (follows || !(await rebuildCatalog(db, content))) await syncCatalog(db, content);
  }
  await refreshPending(backend);
}
