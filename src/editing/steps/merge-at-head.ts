import type { Refusal } from "../../core/refusal.ts";
import type { Backend } from "../../storage/backend.ts";
import { syncCatalog } from "../../storage/catalog-sync.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import { StoreUnavailable } from "../../storage/content-store.ts";
import { refreshPending } from "../refresh-caches.ts";
import type { Draft } from "../draft.ts";
import { mergeDraft, type Merge } from "./merge-step.ts";
import type { Saved } from "../outcome.ts";

/** Merges with what git holds now, which the catalog may not have heard of yet. */
export async function mergeAtHead(
  backend: Backend,
  draft: Draft,
): Promise<Merge | Saved | Refusal> {
  await syncCatalog(backend.db, backend.content);
  const [merge] = await Promise.all([mergeDraft(backend, draft), refreshPending(backend)]);
  return merge;
}

/**
 * Merges with the catalog's entries. A commit will show whether they were current, but "nothing to
 * save" and "conflict" lead to no commit, so those two are confirmed with git where it answers.
 */
export async function mergeWithKnown(
  backend: Backend,
  draft: Draft,
  known: (CatalogEntry | null)[],
): Promise<Merge | Saved | Refusal> {
  const merge = await mergeDraft(backend, draft, known);
  if (merge.status === "merged") return merge;
  try {
    return await mergeAtHead(backend, draft);
  } catch (error) {
    if (error instanceof StoreUnavailable) return merge;
    throw error;
  }
}
