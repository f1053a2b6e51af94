/** Names for what an editor sends, which stay the same when they send it again. */
import { keyedHash } from "../../core/digest.ts";
import type { Visit } from "../../accounts/visit.ts";
import { blobId } from "../../storage/blob-id.ts";
import type { Draft } from "../draft.ts";
import type { Merge } from "./merge-step.ts";
import type { Write } from "../write.ts";

export interface Attempt {
  /** The id that the draft gets if it is held. */
  heldId: string;
  /** What it is counted under. It starts with the `shortId` of `heldId`. */
  id: string;
}

/** Enough to tell one editor's edits apart, and too little to look one up by. */
export function shortId(id: string): string {
  return id.slice(0, 12);
}

export async function digestOf(
  { backend }: Visit,
  { author, action, files }: Draft,
  ...more: unknown[]
): Promise<string> {
  const changes = files.map(({ path, base, content }) => [
    path,
    base,
    content instanceof Uint8Array ? blobId(content) : content,
  ]);
  const identity = JSON.stringify([author, action, changes, more]);
  return (await keyedHash(backend.secret, `attempt ${identity}`)).slice(0, 32);
}

export async function attemptOf(
  visit: Visit,
  { baseRevision }: Write,
  draft: Draft,
  { files }: Merge,
): Promise<Attempt> {
  if (baseRevision === undefined) {
    const revisions = files.map(({ current }) => current?.last?.revision);
    const heldId = await digestOf(visit, draft, revisions);
    return { heldId, id: shortId(heldId) };
  }
  // A page with its old text at a newer revision was changed back, so this is a new attempt on it.
  const current = files[0]?.current;
  const revision = current?.blob === draft.files[0]?.base ? current?.last?.revision : undefined;
  const round = revision && revision !== baseRevision ? `:${shortId(revision)}` : "";
  return { heldId: draft.id, id: shortId(draft.id) + round };
}
