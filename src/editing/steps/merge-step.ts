import { byteLength, LIMITS } from "../../core/limits.ts";
import { SETTINGS_PATH, foldPath, plainPath, isUploadPath, isListPath } from "../../core/paths.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Backend } from "../../storage/backend.ts";
import { blobId } from "../../storage/blob-id.ts";
import { MissingBlob } from "../../storage/catalog-blobs.ts";
import { EMPTY_HEAD, readHead } from "../../storage/catalog-index.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import { parseMessage } from "../../storage/commit-message.ts";
import { StoreUnavailable } from "../../storage/content-store.ts";
import { mergeText } from "../../wiki/merge.ts";
import { redirectTarget } from "../../wiki/redirect.ts";
import type { Action, Content, Draft, FileDraft } from "../draft.ts";
import { mergeList } from "./merge-list.ts";
import type { Saved } from "../outcome.ts";

export interface MergedFile {
  path: string;
  /** The file at the head; null if there is none. */
  current: CatalogEntry | null;
  /** Its text; null also for an upload. */
  before: string | null;
  after: Content;
}

export interface Merge {
  status: "merged";
  /** Only the files that change. */
  files: MergedFile[];
  /** History was out of reach, so an earlier try of this same save has not been ruled out. */
  mayBeInGit?: boolean;
}

const CONFLICT = Symbol("conflict");
const COMMITS_SEARCHED = 100;
/** Of two such requests at once, only the one that did the work may report success. */
const DONE_ONCE: Action[] = ["delete", "rollback", "clean-up"];
const OVERTAKEN = refuse(
  "edit-conflict",
  "Someone else got there first. Look at the recent changes before you try again.",
);

function conflictMessage(title: string, currentText: string | null): string {
  if (currentText === null)
    return `"${title}" was deleted since you started. Save again to bring it back.`;
  const target = redirectTarget(currentText);
  return target === null
    ? `"${title}" has changed since you started, and the two changes overlap. Compare them and save again.`
    : `"${title}" has changed since you started, and now leads to "${target}". Make your change there.`;
}

export async function refuseConflict(
  { catalog }: Backend,
  title: string,
  current: CatalogEntry | null,
): Promise<Refusal> {
  if (current && isUploadPath(current.path)) {
    const message = `Someone else has just uploaded "${current.path}". Look at it, and try again.`;
    return refuse("edit-conflict", message);
  }
  const [currentText, last] = current
    ? await Promise.all([catalog.text(current.blob), catalog.lastChange(current)])
    : [null, null];
  const conflict = { title, currentText, currentRevision: last?.revision ?? null };
  return refuse("edit-conflict", conflictMessage(title, currentText), { conflict });
}

async function mergeContent(
  { catalog }: Backend,
  { path, base, content }: FileDraft,
  theirs: string | null,
): Promise<Content | typeof CONFLICT> {
  if (typeof content !== "string" || theirs === null || plainPath(path) === SETTINGS_PATH)
    return CONFLICT;
  const isList = isListPath(path);
  if (base === null) return isList ? mergeList("", content, theirs) : CONFLICT;
  try {
    const start = await catalog.text(base);
    if (isList) return mergeList(start, content, theirs);
    // Lines merged with a move's redirect would end up under it, where no reader sees them.
    if ((redirectTarget(content) === null) !== (redirectTarget(theirs) === null)) return CONFLICT;
    const merged = mergeText(start, content, theirs);
    return merged === null || byteLength(merged) > LIMITS.pageBytes ? CONFLICT : merged;
  } catch (error) {
    if (error instanceof MissingBlob) return CONFLICT;
    throw error;
  }
}

async function mergeFile(
  backend: Backend,
  file: FileDraft,
  current: CatalogEntry | null,
): Promise<MergedFile | null | typeof CONFLICT> {
  const { path, base, content } = file;
  const blob = current?.blob ?? null;
  const isUpload = isUploadPath(path);
  const before = blob && !isUpload ? await backend.catalog.text(blob) : null;
  const isSame = (wanted: Content): boolean =>
    wanted instanceof Uint8Array
      ? blobId(wanted) === blob
      : wanted === null
        ? blob === null
        : wanted === before;

  if (isSame(content)) return null;
  const after = base === blob ? content : await mergeContent(backend, file, before);
  if (after === CONFLICT) return CONFLICT;
  return isSame(after) ? null : { path, current, before, after };
}

/** A save whose reply was lost is in git already, perhaps under later edits. */
export async function earlierCommit({ content }: Backend, draft: Draft): Promise<Saved | null> {
  const commits = await content.history({ path: draft.files[0]?.path, limit: COMMITS_SEARCHED });
  const own = commits.find(({ message }) => parseMessage(message).editId === draft.id);
  return own ? { status: "saved", revision: own.revision, fresh: true } : null;
}

async function unchanged({ catalog, db }: Backend, current: CatalogEntry | null): Promise<Saved> {
  const revision = current ? (await catalog.lastChange(current)).revision : await readHead(db);
  return { status: "saved", revision: revision ?? EMPTY_HEAD, fresh: true };
}

/** Refuses a new file if another spelling of its name exists: one title would lead to two files. */
export async function refuseTwin(
  backend: Backend,
  { action, title, files }: Draft,
  entries: (CatalogEntry | null)[],
): Promise<Refusal | null> {
  if (action === "list" || action === "settings") return null;
  const made = files.filter(({ base, content }) => base === null && content !== null);
  const names = new Set(made.map(({ path }) => foldPath(path)));
  const own = new Set(files.map(({ path }) => path));
  const twin = entries.find(
    (entry) => entry && names.has(foldPath(entry.path)) && !own.has(entry.path),
  );
  return twin ? refuseConflict(backend, title, twin) : null;
}

/** Fits a draft to the head. Gives "saved" when git holds it already. */
export async function mergeDraft(
  backend: Backend,
  draft: Draft,
  known: (CatalogEntry | null)[] = [],
): Promise<Merge | Saved | Refusal> {
  const paths = draft.files.map(({ path }) => path);
  const entries = known.length > 0 ? known : await backend.catalog.find(paths);
  const currents = paths.map((path) => entries.find((entry) => entry?.path === path) ?? null);

  const changed = draft.files.some(({ base }, index) => base !== (currents[index]?.blob ?? null));
  let mayBeInGit = false;
  try {
    const earlier = changed && (await earlierCommit(backend, draft));
    if (earlier) return earlier;
  } catch (error) {
    if (!(error instanceof StoreUnavailable)) throw error;
    mayBeInGit = true;
  }

  const twin = await refuseTwin(backend, draft, entries);
  if (twin) return twin;
  // A move is never merged, or two pages with the same text could end up as one.
  if (changed && (draft.action === "move" || draft.moves?.length)) return OVERTAKEN;

  const files: MergedFile[] = [];
  for (const [index, file] of draft.files.entries()) {
    const current = currents[index] ?? null;
    const merged = await mergeFile(backend, file, current);
    if (merged === CONFLICT) return refuseConflict(backend, draft.title, current);
    if (merged) files.push(merged);
  }
  if (files.length > 0) return { status: "merged", files, mayBeInGit };
  if (changed && DONE_ONCE.includes(draft.action)) return OVERTAKEN;
  return unchanged(backend, currents[0] ?? null);
}
