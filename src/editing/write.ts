import { keyedHash } from "../core/digest.ts";
import type { Right } from "../core/editor.ts";
import { byteLength, LIMITS } from "../core/limits.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import type { CatalogEntry } from "../storage/catalog.ts";
import type { ThrottledAction } from "./limits/throttle.ts";
import type { Action, Draft, FileDraft } from "./draft.ts";

/** The files of an operation that learns only from history which pages it changes. */
export type Traced = Pick<Draft, "title" | "files" | "moves" | "revives"> & { action?: Action };

/** What an operation asks of the pipeline. */
export interface Write {
  action: Action;
  right: Right;
  /** Null for what only moderators and admins can do, and MediaWiki does not limit. */
  throttle: ThrottledAction | null;
  title: string;
  /** The pages whose protection applies. */
  pages: string[];
  summary: string;
  /** Looked up in the catalog and handed to `prepare`. */
  paths: string[];
  /** Runs after the throttle, so a flood cannot spend the content store's quota. */
  prepare(entries: (CatalogEntry | null)[]): Promise<FileDraft[] | Traced | Refusal>;
  /** With the text, this tells a save that was sent again from a new one. */
  baseRevision?: string | null;
  /** Set when a moderator publishes someone else's held edit. */
  approves?: Draft;
}

export function checkSummary(summary: string): Refusal | null {
  const { summaryCharacters } = LIMITS;
  if (Array.from(summary.slice(0, 2 * summaryCharacters + 1)).length <= summaryCharacters)
    return null;
  return refuse("too-large", `A summary can be ${summaryCharacters} characters at most.`);
}

export function checkPageText(text: string): Refusal | null {
  if (byteLength(text) > LIMITS.pageBytes) {
    return refuse(
      "too-large",
      `A page can be ${LIMITS.pageBytes / 1024} KiB at most. Split it in two.`,
    );
  }
  if (text.includes("\0"))
    return refuse("invalid-request", "A page cannot contain the character NUL.");
  return null;
}

export async function draftOf(
  { backend, editor }: Visit,
  write: Write,
  files: FileDraft[],
): Promise<Draft> {
  if (write.approves) return { ...write.approves, files };
  const { action, title, baseRevision } = write;
  const identity =
    baseRevision === undefined
      ? crypto.randomUUID()
      : JSON.stringify([editor.name, baseRevision, files]);
  return {
    id: (await keyedHash(backend.secret, `edit ${identity}`)).slice(0, 32),
    action,
    title,
    summary: write.summary.toWellFormed().trim(),
    author: editor.name,
    anonymous: editor.kind === "anonymous",
    files,
    sender: { address: editor.address, groups: editor.groups },
  };
}

export function refuseMissing(title: string): Refusal {
  return refuse("not-found", `There is no page "${title}".`);
}
