import { blobId } from "./blob-id.ts";
import type { FileEntry } from "./content-store.ts";

/**
 * GitHub takes a commit of several files only on top of another commit. So an empty repository first
 * gets this one file, and the real commit removes it.
 */
export const PLACEHOLDER = {
  path: ".gitkeep",
  content: new TextEncoder().encode("\n"),
  message: "Start the repository [skip netlify]",
};

export function isPlaceholder({ path, blob }: FileEntry): boolean {
  return path === PLACEHOLDER.path && blob === blobId(PLACEHOLDER.content);
}
