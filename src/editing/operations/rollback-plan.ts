import { requireRight } from "../../accounts/rights.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import { fileSteps, followPage, pageSteps, rememberingHistory } from "../../wiki/lineage.ts";
import { startsAnew, type HistorySource, type Step } from "../../wiki/lineage.ts";
import { textForPath } from "../../wiki/moved-text.ts";
import { findPage, type FoundPage } from "../../wiki/page.ts";
import { pageAtPath } from "../../wiki/trace-revision.ts";
import { textAt, textToRestore } from "../steps/base-revision.ts";
import { PlannedPages } from "./planned-pages.ts";
import { refuseMissing, type Traced } from "../write.ts";

const LONGEST_RUN = 100;

/** A title whose last change was a move away stands for the page that left it. */
async function pageMeant(
  { backend, settings }: Visit,
  history: HistorySource,
  title: string,
): Promise<FoundPage> {
  const page = await findPage(backend, settings, title);
  const { value: last } = await fileSteps(history, page.path).next();
  if (!last?.movedTo || last.movedFrom) return page;
  const { path } = await followPage(history, last.movedTo, last.revision);
  return pageAtPath(backend, settings, path);
}

/** The editor's unbroken run, newest first. Moves by others since then do not end it. */
async function lastRun(
  history: HistorySource,
  { path, head }: CatalogEntry,
  editor: string,
): Promise<{ run: Step[]; movedSince: boolean }> {
  const run: Step[] = [];
  let movedSince = false;
  for await (const step of pageSteps(history, path, head)) {
    const isTheirs = step.author.name === editor;
    // Before a move away, the title belonged to another page.
    if ((step.movedTo && !step.movedFrom) || run.length === LONGEST_RUN) break;
    if (isTheirs) run.push(step);
    else if (run.length === 0 && step.action === "move") movedSince = true;
    else break;
  }
  return { run, movedSince };
}

/** The page before a run of steps; null if the run made it. */
async function pageBefore(
  { backend }: Visit,
  run: Step[],
): Promise<{ path: string; text: string; blob: string; run: Step[] } | null | Refusal> {
  const first = run.at(-1);
  if (!first) return null;
  const path = first.movedFrom ?? first.path;
  const old = await textToRestore(backend, path, first.parent);
  return old === null || isRefusal(old) ? old : { ...old, path, run };
}

/** The files that take back an editor's last run on a page, with the moves in that run. */
export async function planRollback(
  visit: Visit,
  asked: string,
  editor: string,
): Promise<Traced | Refusal> {
  const { backend, settings } = visit;
  const history = rememberingHistory(backend.content);
  const { title, path, entry } = await pageMeant(visit, history, asked);
  if (!entry) return refuseMissing(title);
  const notLast = refuse(
    "edit-conflict",
    `The last edit to "${title}" is not by ${editor}. Look at its history again.`,
  );
  const { run, movedSince } = await lastRun(history, entry, editor);
  if (run.length === 0) return notLast;

  // If they made the page too, it goes back to how it was before they moved it.
  const sinceFirstMove = run.slice(0, run.findLastIndex(({ movedFrom }) => movedFrom) + 1);
  const before = (await pageBefore(visit, run)) ?? (await pageBefore(visit, sinceFirstMove));
  if (!before) {
    const message = `${editor} is the only editor of "${title}". Delete the page instead.`;
    return refuse("invalid-request", message);
  }
  if (isRefusal(before)) return before;
  const undeletes = before.run.some((step, index) => startsAnew(step, before.run[index + 1]));
  const denied = undeletes && requireRight(visit.editor, "delete");
  if (denied) return denied;

  const pages = new PlannedPages(visit);
  // An edit that arrived while the history was read must not be overwritten.
  if ((await pages.at(path)).base !== entry.blob) return notLast;
  // A title that someone else has chosen since is kept.
  for (const { movedFrom: from, path: to, parent } of movedSince ? [] : before.run) {
    const refusal = from && (await pages.moveBack({ from, to }, await textAt(backend, to, parent)));
    if (isRefusal(refusal)) return refusal;
  }
  const page = await pages.at(movedSince ? path : before.path);
  const way = { from: before.path, to: page.path };
  page.content = await textForPath(backend, settings, way, before.text);
  if (movedSince && page.content === page.current) return notLast;
  const others = pages.all().filter((other) => other !== page && other.content !== other.current);
  const files = [page, ...others].map((file) => ({
    path: file.path,
    base: file.base,
    content: file.content,
  }));
  return { title: page.title, files, moves: pages.moves(), revives: before.blob };
}
