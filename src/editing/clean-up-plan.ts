import { findProtections, refuseProtected } from "../accounts/protection.ts";
import { titleOfPath } from "../core/paths.ts";
import { fold } from "../core/title.ts";
import type { Visit } from "../core/visit.ts";
import type { Backend } from "../storage/backend.ts";
import type { CatalogEntry } from "../storage/catalog.ts";
import { authorOf } from "../storage/commit-message.ts";
import type { FileChange } from "../storage/content-store.ts";
import type { Content, FileDraft } from "./draft.ts";
import { checkSources } from "./link-step.ts";
import { revertText } from "./revert-text.ts";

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

async function changesIn({ content }: Backend, revisions: string[]): Promise<FileChange[]> {
  const changes: FileChange[] = [];
  for (let start = 0; start < revisions.length; start += PARALLEL_READS) {
    const commits = await Promise.all(
      revisions.slice(start, start + PARALLEL_READS).map((id) => content.show(id)),
    );
    changes.push(...commits.flatMap((commit) => commit?.changes ?? []));
  }
  return changes;
}

/** Joins back-to-back changes, so that a run is undone in one step. Newest first. */
function runsOf(changes: FileChange[]): FileChange[] {
  const runs: FileChange[] = [];
  for (const change of changes) {
    const later = runs.at(-1);
    if (later && later.before === change.blob) later.before = change.before;
    else runs.push({ ...change });
  }
  return runs;
}

type Undone = Pick<CleanUpFile, "current" | "changed" | "complete"> & { content: Content };

async function undoInPage(
  { catalog }: Backend,
  runs: FileChange[],
  blob: string | null,
): Promise<Undone> {
  const textOf = async (id: string | null): Promise<string | null> => id && catalog.text(id);
  const current = await textOf(blob);
  let content = current;
  let complete = true;
  for (const run of runs) {
    const [before, after] = await Promise.all([textOf(run.before), textOf(run.blob)]);
    if (content === after) content = before;
    // Undone already, or deleted by someone else.
    else if (content === before || content === null) continue;
    else {
      const reverted: string | null =
        after === null ? null : revertText(before ?? "", after, content);
      // What others added to a page that the editor made, or moved here, is left out of context.
      complete &&= reverted !== null && before !== null;
      content = reverted ?? content;
    }
  }
  return { current, content, changed: content !== current, complete };
}

async function undoInUpload(
  backend: Backend,
  runs: FileChange[],
  blob: string | null,
): Promise<Undone> {
  const wanted = runs.reduce((now, run) => (now === run.blob ? run.before : now), blob);
  const content = wanted && wanted !== blob ? await backend.content.readBlob(wanted) : null;
  return { current: null, content: content || null, changed: wanted !== blob, complete: true };
}

/** One page that this moderator may not change must not stop the rest of the clean-up. */
async function sparingProtected(visit: Visit, files: CleanUpFile[]): Promise<CleanUpFile[]> {
  const titles = files.map(({ title }) => title);
  const protections = await findProtections(visit.backend.db, titles);
  return files.map((file) => {
    const own = protections.filter(({ title }) => fold(title) === fold(file.title));
    const barred =
      refuseProtected(visit.editor, own) ??
      checkSources(visit, { action: "clean-up", paths: [file.path] });
    return barred ? { ...file, content: file.current, changed: false, complete: false } : file;
  });
}

/** Works out how each page and upload would stand without one editor's edits. */
export async function buildPlan(visit: Visit, scope: CleanUpScope): Promise<CleanUpPlan> {
  const { backend, settings } = visit;
  const { pagesFolder } = settings.site;
  const { revisions, next } = await revisionsBy(backend, scope);
  const changes = (await changesIn(backend, revisions)).filter(
    ({ path }) => path.startsWith("files/") || titleOfPath(pagesFolder, path) !== null,
  );
  const byPath = [...Map.groupBy(changes, ({ path }) => path)];
  const entries: (CatalogEntry | null)[] = await backend.catalog.find(byPath.map(([path]) => path));

  const files: CleanUpFile[] = [];
  for (const [index, [path, ofPath]] of byPath.entries()) {
    const base = entries[index]?.path === path ? entries[index].blob : null;
    const title = titleOfPath(pagesFolder, path);
    const undone = await (title === null ? undoInUpload : undoInPage)(
      backend,
      runsOf(ofPath),
      base,
    );
    if (undone.changed || !undone.complete)
      files.push({ path, base, title: title ?? path, ...undone });
  }
  return {
    editor: scope.editor,
    commits: revisions.length,
    next,
    files: await sparingProtected(visit, files),
  };
}
