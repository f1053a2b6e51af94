/** Works out which texts of a page must be hidden with one of its revisions. */
import { decodeText } from "../core/decode-text.ts";
import { isRefusal, refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import { deletePage } from "../editing/operations/delete-page.ts";
import { undoEdit } from "../editing/operations/revert.ts";
import type { FileChange } from "../storage/content-store.ts";
import { followPage, pageSteps, type Step } from "../wiki/lineage.ts";
import { pageAtPath } from "../wiki/trace-revision.ts";
import { addedText, countLinesIn, isIn, without, type AddedText } from "./added-text.ts";

const PARALLEL_READS = 10;
const REVERTS = ["restore", "undo", "rollback", "clean-up", "remove-links"];

export interface HiddenText {
  blobs: string[];
  /** How many of the lines that the revision added are still in the page. */
  linesLeft: number;
}

async function textOf({ backend }: Visit, blob?: string | null): Promise<string> {
  return blob ? backend.catalog.text(blob) : "";
}

/** The blobs of the revisions after one, for as long as they still had this text. */
async function laterCopies(
  { backend: { content } }: Visit,
  pathNow: string,
  revision: string,
  added: AddedText,
): Promise<string[]> {
  const later: Step[] = [];
  for await (const step of pageSteps(content, pathNow)) {
    if (step.revision === revision) break;
    later.unshift(step);
  }
  const blobs: string[] = [];
  for (let start = 0; start < later.length; start += PARALLEL_READS) {
    const batch = later.slice(start, start + PARALLEL_READS);
    for (const file of await Promise.all(batch.map((at) => content.read(at.path, at.revision)))) {
      if (!file) continue;
      if (!isIn(added, decodeText(file.bytes))) return blobs;
      blobs.push(file.blob);
    }
  }
  return blobs;
}

/** The text of a move or a revert is that of an earlier revision. */
export async function hideText(
  visit: Visit,
  revision: string,
  { path, before, blob }: FileChange,
  action: string | null,
): Promise<HiddenText | Refusal> {
  const { backend, settings } = visit;
  if (!blob) return { blobs: [], linesLeft: 0 };
  const trail = await followPage(backend.content, path, revision);
  const { title, entry } = await pageAtPath(backend, settings, trail.path);
  const current = trail.replaced ? null : entry?.blob;
  const own = blob === current ? [] : [blob];
  if (action === "move") return { blobs: own, linesLeft: 0 };

  const added = addedText(await textOf(visit, before), await textOf(visit, blob));
  const live = await textOf(visit, current);
  // Undoing a revert could bring back what it removed, so live text is only reported.
  if (REVERTS.includes(action ?? "")) return { blobs: own, linesLeft: countLinesIn(added, live) };

  // Whatever has been taken out since is taken to be the reason for hiding.
  const removed = without(added, live);
  if (removed.lines.size > 0 || added.lines.size === 0) {
    const copies = await laterCopies(visit, trail.path, revision, removed);
    const blobs = [...own, ...copies].filter((id) => id !== current);
    return { blobs, linesLeft: countLinesIn(added, live) };
  }

  if (!before && blob !== current) {
    const message = `"${title}" still has all of this text. Take it out or delete the page, and then hide the revision.`;
    return refuse("edit-conflict", message);
  }
  const summary = `Hid revision ${revision.slice(0, 7)}`;
  const copies = await laterCopies(visit, trail.path, revision, added);
  const outcome = await (before
    ? undoEdit(visit, { title, revision, summary })
    : deletePage(visit, { title, summary }));
  if (isRefusal(outcome)) return outcome;
  if (outcome.status !== "saved")
    return refuse("edit-conflict", "Your undo of this edit is waiting. Hide it once that is done.");
  return { blobs: [blob, ...copies], linesLeft: 0 };
}
