import { findProtections, refuseProtected } from "../../accounts/protection.ts";
import { titleOfPath, isUploadPath, plainPath } from "../../core/paths.ts";
import { fold } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Backend } from "../../storage/backend.ts";
import { authorOf, movesIn, type Move } from "../../storage/commit-message.ts";
import type { CommitInfo, FileChange } from "../../storage/content-store.ts";
import type { FileDraft } from "../draft.ts";
import { undoInPages, type PageChange } from "./undo-in-pages.ts";

/** Each commit costs a request to the content store, and the whole must fit one function call. */
const MOST_COMMITS = 300;
const PAGE_SIZE = 100;
const PARALLEL_READS = 10;

export interface CleanUpScope {
  editor: string;
  /** Leave out commits newer than this one. */
  from?: string | undefined;
}

export interface CleanUpFile extends FileDraft {
  /** The page's title, or the upload's path. */
  title: string;
  /** Its text now; null for an upload or a missing page. */
  current: string | null;
  /** Whether the clean-up changes it. */
  changed: boolean;
  /** False when it needs a look: someone else has built on the editor's text, or it is protected. */
  complete: boolean;
}

export interface CleanUpPlan {
  editor: string;
  commits: number;
  /** Set when the editor may have older commits: clean up again `from` it. */
  next: string | null;
  files: CleanUpFile[];
  /** The pages that go back to an earlier path. */
  moves: Move[];
}

/** Newest first. */
async function revisionsBy(
  { content }: Backend,
  scope: CleanUpScope,
): Promise<{ revisions: string[]; next: string | null }> {
  const authorEmail = authorOf(scope.editor).email;
  const revisions: string[] = [];
  let from = scope.from;
  do {
    const commits = await content.history({ authorEmail, from, limit: PAGE_SIZE });
    revisions.push(...commits.map(({ revision }) => revision));
    from = commits[PAGE_SIZE - 1]?.parent ?? undefined;
  } while (from && revisions.length < MOST_COMMITS);
  return { revisions, next: from ?? null };
}

/** A move changes two files, and is given as one change of the file that the page went to. */
function changesOf({
  revision,
  message,
  changes,
}: CommitInfo & { changes: FileChange[] }): PageChange[] {
  const sources = new Map(movesIn(message).map(({ from, to }) => [to, from]));
  const left = new Set(sources.values());
  return changes
    .filter(({ path }) => sources.has(path) || !left.has(path))
    .map((change) => {
      const source = changes.find(({ path }) => path === sources.get(change.path));
      return { ...change, revision, source };
    });
}

async function changesIn({ content }: Backend, revisions: string[]): Promise<PageChange[]> {
  const changes: PageChange[] = [];
  for (let start = 0; start < revisions.length; start += PARALLEL_READS) {
    const commits = await Promise.all(
      revisions.slice(start, start + PARALLEL_READS).map((id) => content.show(id)),
    );
    changes.push(...commits.flatMap((commit) => (commit ? changesOf(commit) : [])));
  }
  return changes;
}

async function undoInUploads(
  { backend, editor }: Visit,
  changes: FileChange[],
): Promise<CleanUpFile[]> {
  const byPath = Map.groupBy(changes, ({ path }) => path);
  const [entries, protections] = await Promise.all([
    backend.catalog.find([...byPath.keys()]),
    findProtections(backend.db, [...byPath.keys()]),
  ]);
  const files: CleanUpFile[] = [];
  for (const [index, [path, ofPath]] of [...byPath].entries()) {
    const entry = entries[index];
    const base = entry?.path === path ? entry.blob : null;
    const wanted = ofPath.reduce((now, { blob, before }) => (now === blob ? before : now), base);
    if (wanted === base) continue;
    const own = protections.filter(({ title }) => fold(title) === fold(plainPath(path)));
    const mayUndelete = !entry && editor.rights.includes("delete");
    const allowed = !refuseProtected(editor, own) && (base !== null || mayUndelete);
    const content = allowed && wanted ? await backend.content.readBlob(wanted) : null;
    files.push({
      path,
      base,
      content,
      title: path,
      current: null,
      changed: allowed,
      complete: allowed,
    });
  }
  return files;
}

/** Works out how each page and upload would stand without one editor's edits. */
export async function buildPlan(visit: Visit, scope: CleanUpScope): Promise<CleanUpPlan> {
  const { backend, settings } = visit;
  const { revisions, next } = await revisionsBy(backend, scope);
  const changes = await changesIn(backend, revisions);
  const ofPages = changes.filter(
    ({ path }) => titleOfPath(settings.site.pagesFolder, path) !== null,
  );
  const ofUploads = changes.filter(({ path }) => isUploadPath(path));

  const { pages, incomplete } = await undoInPages(visit, ofPages);
  const files: CleanUpFile[] = [];
  for (const { path, base, title, current, content } of pages.all()) {
    const [changed, complete] = [content !== current, !incomplete.has(path)];
    if (changed || !complete)
      files.push({ path, base, title, current, content, changed, complete });
  }
  files.push(...(await undoInUploads(visit, ofUploads)));
  return { editor: scope.editor, commits: revisions.length, next, files, moves: pages.moves() };
}
