/** The published edits of untrusted editors that no moderator has seen. */
import { requireRight } from "../../accounts/rights.ts";
import { checkWrite } from "../../accounts/write-access.ts";
import { titleOfPath, isUploadPath } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { deletePage } from "../../editing/operations/delete-page.ts";
import { scoreVerdict } from "../../editing/steps/editor-score.ts";
import { hasLeftItsPage, notePatrolled } from "../../editing/learning/patrolled.ts";
import { readPublishedEdits, type PublishedEdit } from "../../editing/learning/published-edits.ts";
import type { Outcome } from "../../editing/outcome.ts";
import { restorePage, undoEdit } from "../../editing/operations/revert.ts";
import type { HeldDetail } from "./review.ts";
import { parseMessage } from "../../storage/commit-message.ts";
import { appendLog } from "../../storage/logs.ts";
import { isRevision, readPage } from "../../wiki/page.ts";

export interface UnseenEdit extends Pick<
  PublishedEdit,
  "title" | "editor" | "time" | "action" | "probability" | "reasons" | "sites"
> {
  revision: string;
  /** Someone who is not trusted has taken it out already, or later edits wrote over it. */
  undone: boolean;
}

export interface PublishedDetail extends Pick<HeldDetail, "author" | "summary" | "files"> {
  revision: string;
}

/** An import or a clean-up can change thousands of files, and a visitor's edit three at most. */
const MOST_FILES = 10;

/** Riskiest first, and among equals the oldest. */
export async function listUnseen(visit: Visit): Promise<UnseenEdit[] | Refusal> {
  const denied = requireRight(visit.editor, "review");
  if (denied) return denied;
  return (await readPublishedEdits(visit.backend.db))
    .filter(({ source }) => source !== "moderator")
    .sort((a, b) => (b.probability ?? 0) - (a.probability ?? 0))
    .map((edit) => {
      const { revision, title, editor, time, action, probability, reasons, sites } = edit;
      const undone = hasLeftItsPage(edit);
      return { revision, title, editor, time, action, probability, reasons, sites, undone };
    });
}

/** A revision with both sides of each page that it changed. An upload has none. */
export async function showPublished(
  { backend: { content, catalog }, settings, editor }: Visit,
  revision: string,
): Promise<PublishedDetail | Refusal> {
  const denied = requireRight(editor, "review");
  if (denied) return denied;
  const commit = isRevision(revision) ? await content.show(revision) : null;
  const changes = (commit?.changes ?? [])
    .map((change) => ({ ...change, title: titleOfPath(settings.site.pagesFolder, change.path) }))
    .filter(({ path, title }) => title !== null || isUploadPath(path));
  if (!commit || changes.length === 0)
    return refuse("not-found", "No edit or upload has that revision.");
  const files = changes.slice(0, MOST_FILES).map(async ({ title, before, blob }) => {
    if (title === null) return [];
    const [older, newer] = await Promise.all([
      before && catalog.text(before),
      blob && catalog.text(blob),
    ]);
    return [{ title, before: older, after: newer }];
  });
  return {
    revision: commit.revision,
    author: commit.author.name,
    summary: parseMessage(commit.message).summary,
    files: (await Promise.all(files)).flat(),
  };
}

export async function markAsFine(
  visit: Visit,
  { revisions }: { revisions: string[] },
): Promise<{ marked: number } | Refusal> {
  const { db } = visit.backend;
  const denied = await checkWrite(visit, "review", []);
  if (denied) return denied;
  const marked = await notePatrolled(db, revisions, revisions.length > 1 ? "skimmed" : "good");
  const event = { action: "patrol", editor: visit.editor.name, details: { marked } };
  if (marked > 0) await appendLog(db, "admin", event);
  return { marked };
}

async function takeBack(visit: Visit, { title, revision, action }: UnseenEdit): Promise<Outcome> {
  if (action === "delete") return restorePage(visit, { title });
  if (action === "move") return undoEdit(visit, { title, revision });
  const shown = await showPublished(visit, revision);
  if (isRefusal(shown)) return shown;
  const [file] = shown.files;
  if (!file) return refuse("invalid-request", "To remove an upload, clean up after its editor.");
  if (file.before !== null) return undoEdit(visit, { title, revision });
  const page = await readPage(visit.backend, visit.settings, title);
  if (page && page.text !== file.after) {
    const message = `This edit made "${title}", which has changed since. Look at the page, and delete it there if it should go.`;
    return refuse("edit-conflict", message);
  }
  return deletePage(visit, { title, summary: `Undid revision ${revision.slice(0, 7)}` });
}

/** Takes one edit back. If it made its page, and nothing was added since, the page is deleted. */
export async function undoUnseen(visit: Visit, revision: string): Promise<UnseenEdit | Refusal> {
  const unseen = (await checkWrite(visit, "review", [])) ?? (await listUnseen(visit));
  if (isRefusal(unseen)) return unseen;
  const edit = unseen.find((candidate) => candidate.revision === revision);
  if (!edit) return refuse("not-found", "A moderator has dealt with that edit already.");
  const outcome = edit.undone ? null : await takeBack(visit, edit);
  if (isRefusal(outcome)) return outcome;
  await Promise.all([
    notePatrolled(visit.backend.db, [revision], "bad"),
    scoreVerdict(visit, edit.editor, "rolled-back", edit.title),
  ]);
  return { ...edit, ...(outcome?.status === "proposed" && outcome) };
}
