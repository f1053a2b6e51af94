import type { ContentStore } from "./content-store.ts";

export const READ_ONLY_MESSAGE =
  "This copy of the wiki is read-only. To edit on a deploy preview, give previews a repository of their own in HEDGEROW_PREVIEW_GITHUB_REPO.";

/** The last line of defence: the pipeline refuses first, and in kinder words than a fault. */
export function readOnly(content: ContentStore): ContentStore {
  return {
    ...content,
    pullRequests: () => Promise.resolve(null),
    commit: () => Promise.reject(new Error(READ_ONLY_MESSAGE)),
  };
}
