/** What the wiki learns from each write that went through the pipeline. */
import { isTrusted } from "../../core/editor.ts";
import { logFault } from "../../core/log-line.ts";
import { titleOfPath } from "../../core/paths.ts";
import type { Visit } from "../../accounts/visit.ts";
import { learnLinkedSites } from "../../defences/vandal/learning/teach.ts";
import { textOf } from "../draft.ts";
import { readHeld } from "../queue/held-edits.ts";
import type { Outcome } from "../outcome.ts";
import type { Write } from "../write.ts";
import { changeState } from "./change-state.ts";
import { linksGained } from "./linked-pages.ts";
import { addRecord } from "./published-edits.ts";
import { recordOf, type Written } from "./record-of.ts";
import { learnFromReverts } from "./reverts.ts";
import { judgeRecord } from "./verdicts.ts";

/** An approved edit gets a record too, so that undoing it can correct a mistaken approval. */
async function learnFromApproval(visit: Visit, written: Written, revision: string): Promise<void> {
  const { db } = visit.backend;
  const record = recordOf(visit, written, revision);
  // The tally is about what the model said when the edit came, and it may have learned since.
  const probability = (await readHeld(db, record.id))?.probability ?? record.probability;
  const doubted = (probability ?? 0) > visit.settings.vandal.holdThreshold;
  const approved = { ...record, probability, doubted };
  await addRecord(db, approved);
  await changeState(db, (state) => ({ put: judgeRecord(state, approved, "good", "moderator") }));
}

async function learnFromEdit(
  visit: Visit,
  written: Written & { write: Write },
  revision: string | null,
): Promise<void> {
  const { backend, settings, editor } = visit;
  const { write, draft, merge } = written;
  const pages = merge.files.flatMap(({ path, before, after }) => {
    const title = titleOfPath(settings.site.pagesFolder, path);
    return title === null ? [] : [{ path, title, before, after: textOf(after) }];
  });
  if (!isTrusted(editor)) await addRecord(backend.db, recordOf(visit, written, revision));
  if (revision === null || pages.length === 0) return;
  // The draft of an undone move is a move, and only the write says what was meant.
  await learnFromReverts(visit, { ...draft, action: write.action }, pages);
  const links = isTrusted(editor) && draft.action === "edit" ? linksGained(pages) : [];
  if (links.length > 0)
    await changeState(backend.db, ({ learned }) => learnLinkedSites(learned, links));
}

/** It never fails, and an ordinary save does not wait for it. */
export async function learnFromWrite(
  visit: Visit,
  written: Written & { write: Write },
  outcome: Outcome,
): Promise<void> {
  const { action, approves } = written.write;
  if (outcome.status !== "saved" && outcome.status !== "queued") return;
  if (action === "list" || action === "settings") return;
  const revision = outcome.status === "saved" ? outcome.revision : null;
  const learning = (
    approves && revision
      ? learnFromApproval(visit, written, revision)
      : learnFromEdit(visit, written, revision)
  ).catch((error: unknown) => logFault("learning from an edit", error));
  // Once a moderator is told that a decision is carried out, the next edit must meet it.
  if (approves || (isTrusted(visit.editor) && action !== "edit")) await learning;
  else visit.backend.later(learning);
}
