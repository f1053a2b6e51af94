import { isTrusted } from "../core/editor.ts";
import type { Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import { appendLog } from "../storage/logs.ts";
import type { Assessment, Examination } from "../vandal/assess.ts";
import type { Draft } from "./draft.ts";
import { isScored, scoreDraft } from "./editor-score.ts";
import { holdFor, type Hold } from "./hold-reasons.ts";
import type { Merge } from "./merge-step.ts";

function logWouldHold({ backend, editor }: Visit, page: string, found: Assessment): Promise<void> {
  const details = { probability: found.probability, reasons: found.reasons.join(" ") };
  const event = { action: "would-hold", editor: editor.name, page, details };
  return appendLog(backend.db, "vandal", event);
}

/** Null lets the edit through. The score can refuse; the model can only hold. */
export async function judgeEdit(
  visit: Visit,
  draft: Draft,
  merge: Merge,
  assessment: Examination | null,
): Promise<Hold | Refusal | null> {
  const { settings, editor } = visit;
  if (isTrusted(editor) || draft.action === "list" || draft.action === "settings") return null;
  if (!isScored(visit)) return holdFor(visit, null);

  const stopped = await scoreDraft(visit, draft, merge, assessment?.probability);
  if (stopped) return stopped;
  if (assessment?.hold && settings.vandal.mode === "log")
    await logWouldHold(visit, draft.title, assessment);
  return holdFor(visit, assessment);
}
