import { advanceIndex, EMPTY_HEAD, readHead, replaceIndex } from "./catalog-index.ts";
import type { ContentStore } from "./content-store.ts";
import type { Database } from "./database.ts";
import { shareRuns } from "./in-turn.ts";

const ATTEMPTS = 20;
const COMMITS_SEARCHED = 100;
const LARGEST_STEP = 200;

const sharedSync = shareRuns<void>();

export async function rebuildCatalog(db: Database, content: ContentStore): Promise<boolean> {
  const from = await readHead(db);
  const head = await content.head(from);
  const files = head === null ? [] : await content.list(head);
  return files !== null && replaceIndex(db, from, head ?? EMPTY_HEAD, files);
}

/** Whether `commit` is among the latest commits of `head`, itself included. */
export async function follows(
  content: ContentStore,
  head: string,
  commit: string,
): Promise<boolean> {
  const recent = await content.history({ from: head, limit: COMMITS_SEARCHED });
  return recent.some(({ revision }) => revision === commit);
}

async function moveToHead(db: Database, content: ContentStore): Promise<void> {
  let missed: { from: string | null; head: string } | null = null;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // Read in this order, the head is never older than the catalog.
    const from = await readHead(db);
    // Someone else got in first. On a busy wiki that could go on, so it is enough that they went further.
    if (from && missed && from !== missed.from && (await follows(content, from, missed.head)))
      return;
    const head = await content.head(from);
    if (from === (head ?? EMPTY_HEAD)) return;
    const changes = from && from !== EMPTY_HEAD && head ? await content.changes(from, head) : null;
    const moved =
      from && head && changes && changes.length <= LARGEST_STEP
        ? await advanceIndex(db, from, { revision: head, changes }, null)
        : await rebuildCatalog(db, content);
    if (moved) return;
    missed = head ? { from, head } : null;
  }
  throw new Error("The catalog kept moving while it was brought up to date.");
}

/** Brings the catalog to a head no older than this call. Callers that wait together share one run. */
export function syncCatalog(db: Database, content: ContentStore): Promise<void> {
  return sharedSync(db, () => moveToHead(db, content));
}
