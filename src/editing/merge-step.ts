import { byteLength, LIMITS } from "../core/limits.ts";
import { SETTINGS_PATH } from "../core/paths.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import { fold } from "../core/title.ts";
import type { Backend } from "../storage/backend.ts";
import { blobId } from "../storage/blob-id.ts";
import { MissingBlob } from "../storage/catalog-blobs.ts";
import { EMPTY_HEAD, readHead } from "../storage/catalog-index.ts";
import type { CatalogEntry } from "../storage/catalog.ts";
import { parseMessage } from "../storage/commit-message.ts";
import { StoreUnavailable } from "../storage/content-store.ts";
import { mergeText } from "../wiki/merge.ts";
import { redirectTarget } from "../wiki/redirect.ts";
import type { Action, Content, Draft, FileDraft } from "./draft.ts";
import { mergeList } from "./merge-list.ts";
import type { Saved } from "./outcome.ts";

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
const MAKE_PAGES: Action[] = ["edit", "move", "restore"];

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
  if (typeof content !== "string" || theirs === null || path === SETTINGS_PATH) return CONFLICT;
  const isList = path.startsWith("lists/");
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
  const isUpload = path.startsWith("files/");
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

/** A page made under another spelling while the draft waited. Its title would lead to two files. */
function twinOf({ action, files }: Draft, entries: (CatalogEntry | null)[]): CatalogEntry | null {
  const [file] = files;
  if (!MAKE_PAGES.includes(action) || file?.base !== null) return null;
  const isTwin = (path: string): boolean =>
    fold(path) === fold(file.path) && files.every((own) => own.path !== path);
  return entries.find((entry) => entry && isTwin(entry.path)) ?? null;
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

  const moved = draft.files.some(({ base }, index) => base !== (currents[index]?.blob ?? null));
  let mayBeInGit = false;
  try {
    const earlier = moved && (await earlierCommit(backend, draft));
    if (earlier) return earlier;
  } catch (error) {
    if (!(error instanceof StoreUnavailable)) throw error;
    mayBeInGit = true;
  }

  const twin = twinOf(draft, entries);
  if (twin) return refuseConflict(backend, draft.title, twin);

  const files: MergedFile[] = [];
  for (const [index, file] of draft.files.entries()) {
    const current = currents[index] ?? null;
    const merged = await mergeFile(backend, file, current);
    if (merged === CONFLICT) return refuseConflict(backend, draft.title, current);
    if (merged) files.push(merged);
  }
  return files.length > 0
    ? { status: "merged", files, mayBeInGit }
    : unchanged(backend, currents[0] ?? null);
}
