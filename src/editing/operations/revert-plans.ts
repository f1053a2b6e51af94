/** Works out the files of a restore or an undo. */
import { requireRight } from "../../accounts/rights.ts";
import { titleOfPath } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { throttle } from "../limits/throttle.ts";
import { fileSteps } from "../../wiki/lineage.ts";
import { textForPath } from "../../wiki/moved-text.ts";
import { type FoundPage, findPageOrDeleted } from "../../wiki/page.ts";
import { traceRevision } from "../../wiki/trace-revision.ts";
import { textAt, textToRestore } from "../steps/base-revision.ts";
import { filesOfMove } from "./move-page.ts";
import { putsLinesBack, revertText } from "./revert-text.ts";
import { checkPageText, refuseMissing, type Traced } from "../write.ts";

function refuseUnknown(title: string): Refusal {
  return refuse("not-found", `"${title}" has no such revision.`);
}

function withText({ title, path, entry }: FoundPage, content: string, revives?: string): Traced {
  return { title, files: [{ path, base: entry?.blob ?? null, content }], revives };
}

function titleAt({ settings }: Visit, path: string): string {
  return titleOfPath(settings.site.pagesFolder, path) ?? path;
}

/** Fits the relative links in a text from `path` to where the page is. */
async function fitted(
  { backend, settings }: Visit,
  page: FoundPage,
  path: string,
  text: string | null,
): Promise<string | null> {
  return text && textForPath(backend, settings, { from: path, to: page.path }, text);
}

export async function planUndelete(visit: Visit, title: string): Promise<Traced | Refusal> {
  const page = await findPageOrDeleted(visit.backend, visit.settings, title);
  if (page.entry)
    return refuse("invalid-request", `"${page.title}" exists. Choose a revision to restore.`);
  const denied = requireRight(visit.editor, "delete");
  if (denied) return denied;
  const { value: last } = await fileSteps(visit.backend.content, page.path, undefined, 1).next();
  if (last?.movedTo) {
    const message = `"${title}" was not deleted. It was moved to "${titleAt(visit, last.movedTo)}".`;
    return refuse("invalid-request", message);
  }
  const old = await textToRestore(visit.backend, page.path, last?.parent ?? null);
  if (isRefusal(old)) return old;
  return old ? withText(page, old.text, old.blob) : refuseUnknown(title);
}

export async function planRestore(
  visit: Visit,
  title: string,
  revision: string,
): Promise<Traced | Refusal> {
  const traced = await traceRevision(visit.backend, visit.settings, title, revision);
  if (!traced) return refuseUnknown(title);
  const { step, page, deleted } = traced;
  const denied = deleted && requireRight(visit.editor, "delete");
  if (denied) return denied;
  const old = await textToRestore(visit.backend, step.path, step.revision);
  if (isRefusal(old)) return old;
  const text = await fitted(visit, page, step.path, old?.text ?? null);
  return text === null ? refuseUnknown(title) : withText(page, text, old?.blob);
}

/** Undoing a move is a move, with the right and the limit of one. */
async function planMoveBack(
  visit: Visit,
  page: FoundPage,
  path: string,
): Promise<Traced | Refusal> {
  const denied = requireRight(visit.editor, "move") ?? (await throttle(visit, "move"));
  if (denied) return denied;
  const entries = await visit.backend.catalog.find([page.path, path]);
  const files = await filesOfMove(visit, page.title, titleAt(visit, path), entries);
  return isRefusal(files) ? files : { action: "move", title: page.title, files };
}

export async function planUndo(
  visit: Visit,
  title: string,
  revision: string,
): Promise<Traced | Refusal> {
  const { backend, settings } = visit;
  let traced = await traceRevision(backend, settings, title, revision);
  // At its old title a move only made a redirect. What is meant is the page that left.
  if (traced?.step.movedTo && !traced.step.movedFrom)
    traced = await traceRevision(backend, settings, titleAt(visit, traced.step.movedTo), revision);
  if (!traced?.step.revision.startsWith(revision)) return refuseUnknown(title);
  const { step, page, deleted } = traced;
  if (!page.entry) return refuseMissing(page.title);
  const denied = deleted && requireRight(visit.editor, "delete");
  if (denied) return denied;
  if (step.action === "move" && step.movedFrom && !deleted)
    return planMoveBack(visit, page, step.movedFrom);

  const source = step.movedFrom ?? step.path;
  const [restorable, newer] = await Promise.all([
    textToRestore(backend, source, step.parent),
    textAt(backend, step.path, step.revision),
  ]);
  const older = isRefusal(restorable)
    ? await textAt(backend, source, step.parent)
    : (restorable?.text ?? null);
  const [before, after, current] = await Promise.all([
    fitted(visit, page, source, older),
    fitted(visit, page, step.path, newer),
    backend.catalog.text(page.entry.blob),
  ]);
  if (before === null || after === null) {
    const message = "That revision made or deleted the page. Delete or restore the page instead.";
    return refuse("invalid-request", message);
  }
  const content = revertText(before, after, current);
  // An edit that only added lines to a hidden text can be undone without showing any of it.
  const revived = putsLinesBack(content ?? before, current) ? restorable : null;
  if (isRefusal(revived)) return revived;
  if (content !== null) return checkPageText(content) ?? withText(page, content, revived?.blob);
  const message = "Later edits changed the same lines, so this one must be undone by hand.";
  return refuse("edit-conflict", message);
}
