import { checkWrite } from "../../accounts/write-access.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { appendLog } from "../../storage/logs.ts";
import { publishedUnnoticed } from "../../editing/queue/earlier-tries.ts";
import { scoreVerdict } from "../../editing/steps/editor-score.ts";
import { readAllHeld, type HeldEdit } from "../../editing/queue/held-edits.ts";
import { learnFromRejections } from "../../editing/learning/rejections.ts";
import { readAllQueued, type QueuedEdit } from "../../editing/queue/queued-edits.ts";
import { decideAlone, GONE } from "../../editing/queue/settling.ts";
import { settle } from "../../editing/queue/waiting-edits.ts";
import { checkSummary } from "../../editing/write.ts";

const PUBLISHED = refuse(
  "edit-conflict",
  "That edit was published just before a fault. Undo it from the page's history.",
);

async function rejectOne(
  visit: Visit,
  edit: HeldEdit | QueuedEdit,
  reason: string,
): Promise<Refusal | null> {
  const { db } = visit.backend;
  const { id, author, title } = edit;
  const saved = await publishedUnnoticed(visit.backend, id);
  if (saved) {
    await settle(db, id, { state: "published", revision: saved.revision });
    return PUBLISHED;
  }
  await settle(db, id, { state: "rejected", reason });
  // An edit that merely lost a race or waited for the store says nothing about its author.
  if ("cause" in edit && edit.cause !== "conflict")
    await scoreVerdict(visit, author, "rejected", title);
  return null;
}

type Choice = { id: string } | { ids: string[] } | { editor: string };

function isChosen(choice: Choice, { id, author }: HeldEdit | QueuedEdit): boolean {
  if ("editor" in choice) return author === choice.editor;
  return "id" in choice ? id === choice.id : choice.ids.includes(id);
}

/** Rejects one held or queued edit, several, or all of one editor's. */
export async function rejectHeld(
  visit: Visit,
  input: Choice & { reason?: string | undefined },
): Promise<{ rejected: number } | Refusal> {
  const { db } = visit.backend;
  const { reason = "" } = input;
  const refusal = (await checkWrite(visit, "review", [])) ?? checkSummary(reason);
  if (refusal) return refusal;
  // The queue is read first, or an edit on its way from there to review could be missed.
  const waiting = [...(await readAllQueued(db)), ...(await readAllHeld(db))];
  const chosen = waiting.filter((edit) => isChosen(input, edit));

  const results = await Promise.all(
    chosen.map((edit) => decideAlone(db, edit.id, () => rejectOne(visit, edit, reason))),
  );
  const rejected = chosen.filter((_, index) => results[index] === null);
  if (rejected.length === 0 && "id" in input) return results.find(isRefusal) ?? GONE;
  const events = rejected.map(({ title, author }) => ({
    action: "reject",
    editor: visit.editor.name,
    page: title,
    details: { author, reason },
  }));
  await Promise.all([appendLog(db, "admin", ...events), learnFromRejections(visit, rejected)]);
  return { rejected: rejected.length };
}
