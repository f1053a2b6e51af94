/** The part of a clean-up that takes one editor's changes out of pages, wherever those are now. */
import type { Visit } from "../../accounts/visit.ts";
import type { FileChange } from "../../storage/content-store.ts";
import { isHidden } from "../../wiki/hidden-revisions.ts";
import {
  fileSteps,
  followPage,
  rememberingHistory,
  type HistorySource,
} from "../../wiki/lineage.ts";
import { textForPath } from "../../wiki/moved-text.ts";
import { PlannedPages, type PlannedPage } from "./planned-pages.ts";
import { putsLinesBack, revertText } from "./revert-text.ts";

const PARALLEL_READS = 10;

export interface PageChange extends FileChange {
  revision: string;
  /** For a move, the file that the page left. */
  source?: FileChange | undefined;
}

interface Run extends PageChange {
  /** The page was deleted and made again within the run. */
  spansDeletion?: boolean;
}

interface Work {
  visit: Visit;
  pages: PlannedPages;
  history: HistorySource;
  /** Commits that are being taken back, and so no longer decide where a page is. */
  ignored: Set<string>;
  incomplete: Set<string>;
}

/** Joins back-to-back changes, so that a run is undone in one step. Newest first. */
function runsOf(changes: PageChange[]): Run[] {
  const runs: Run[] = [];
  const latest = new Map<string, Run>();
  for (const change of changes) {
    const later = latest.get(change.path);
    if (change.source) latest.delete(change.source.path);
    if (later && !later.source && !change.source && later.before === change.blob) {
      later.spansDeletion ||= change.blob === null;
      later.before = change.before;
      continue;
    }
    const run = { ...change };
    runs.push(run);
    latest.set(run.path, run);
  }
  return runs;
}

function textOf({ visit }: Work, blob: string | null): Promise<string | null> {
  return blob ? visit.backend.catalog.text(blob) : Promise.resolve(null);
}

/** False when some of the change has to be left for a person to judge. */
async function undoText(
  work: Work,
  page: PlannedPage,
  run: FileChange & Pick<Run, "spansDeletion">,
): Promise<boolean> {
  const { backend, settings, editor } = work.visit;
  const [before = null, after = null] = await Promise.all(
    [run.before, run.blob].map(async (blob) => {
      const text = await textOf(work, blob);
      return text && textForPath(backend, settings, { from: run.path, to: page.path }, text);
    }),
  );
  const { content } = page;
  // Undone already, or deleted by someone else.
  if (content === before || (content === null && after !== null)) return true;
  if (page.barred) return false;
  if (run.spansDeletion && before !== null && !editor.rights.includes("delete")) return false;
  const reverted = after === null ? null : revertText(before ?? "", after, content ?? "");
  if (putsLinesBack(reverted ?? before, content) && (await isHidden(backend.db, run.before)))
    return false;
  if (content === after) {
    const undeletes = after === null;
    if (undeletes && (!editor.rights.includes("delete") || (await work.pages.hasTwin(page))))
      return false;
    page.content = before;
    return true;
  }
  page.content = reverted ?? content;
  // What others added to a page that the editor made is left out of context.
  return reverted !== null && before !== null;
}

async function undoMove(work: Work, run: PageChange, source: FileChange): Promise<void> {
  const { pages, incomplete } = work;
  const trail = await followPage(work.history, run.path, run.revision, work.ignored);
  // Someone else has chosen a title for it since, or deleted it.
  if (trail.moves.length > 0 || trail.replaced || (await pages.at(run.path)).content === null)
    return;
  if (await pages.moveBack({ from: source.path, to: run.path }, await textOf(work, run.before))) {
    incomplete.add(run.path);
    return;
  }
  work.ignored.add(run.revision);
  if (incomplete.delete(run.path)) incomplete.add(source.path);
  // A move to another folder rewrites relative links.
  if (source.before !== run.blob)
    await undoText(work, await pages.at(source.path), { ...source, blob: run.blob });
}

async function undoEdits(work: Work, run: Run, isUntouched: boolean): Promise<void> {
  const trail = isUntouched
    ? { path: run.path, replaced: false }
    : await followPage(work.history, run.path, run.revision, work.ignored);
  // The page that has the title now owes nothing to an edit of the one that was deleted.
  const done = trail.replaced
    ? run.blob !== null
    : await undoText(work, await work.pages.at(trail.path), run);
  if (!done) work.incomplete.add(trail.path);
}

/** Takes changes newest first. Gives the pages without them, and the paths that need a look. */
export async function undoInPages(
  visit: Visit,
  changes: PageChange[],
): Promise<Pick<Work, "pages" | "incomplete">> {
  const runs = runsOf(changes);
  const pages = new PlannedPages(visit);
  const history = rememberingHistory(visit.backend.content);
  const moves = new Set(changes.filter(({ source }) => source).map(({ revision }) => revision));
  const ignored = new Set(changes.map(({ revision }) => revision)).difference(moves);
  const work = { visit, pages, history, ignored, incomplete: new Set<string>() };
  await pages.load(runs.map(({ path }) => path));

  // Most pages are just as the editor left them. Only the others cost a look at their history.
  const blobs = new Map(pages.all().map(({ path, base }) => [path, base]));
  const untouched = new Set(
    runs.filter(({ path, blob, source }) => !source && blob && blobs.get(path) === blob),
  );
  const followed = runs.filter((run) => !untouched.has(run));
  for (let start = 0; start < followed.length; start += PARALLEL_READS) {
    const batch = followed.slice(start, start + PARALLEL_READS);
    await Promise.all(batch.map(({ path }) => fileSteps(history, path).next()));
  }

  for (const run of runs) {
    if (run.source) await undoMove(work, run, run.source);
    else await undoEdits(work, run, untouched.has(run));
  }
  return work;
}
