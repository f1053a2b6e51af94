import { isTrusted } from "../../core/editor.ts";
import type { Visit } from "../../accounts/visit.ts";
import { appendLog } from "../../storage/logs.ts";
import type { Assessment, Examination } from "../../defences/vandal/assess.ts";
import { askOpinion } from "./ask-opinion.ts";
import { secondOpinion } from "./built-opinion.ts";
import type { Draft } from "../draft.ts";
import { holdFor, holdOf, type Hold } from "../queue/hold-reasons.ts";
import type { Merge } from "./merge-step.ts";

/** Whether a write is subject to holds and to the score. */
export function isJudged({ editor }: Visit, { action }: Draft): boolean {
  return !isTrusted(editor) && action !== "list" && action !== "settings";
}

/** Why the edit must wait for a moderator, or null if it need not. `risks` are those to a static site. */
export async function judgeEdit(
  visit: Visit,
  draft: Draft,
  merge: Merge,
  assessment: Examination | null,
  risks: string[],
): Promise<Hold | null> {
  const builtIn = holdFor(visit, draft, assessment);
  if (risks.length > 0) {
    const hold = builtIn ?? holdOf(assessment, "static-site");
    return { ...hold, reasons: [...risks, ...hold.reasons] };
  }
  if (builtIn || !secondOpinion) return builtIn;
  const reason = await askOpinion(secondOpinion, visit, draft, merge);
  return reason === null ? null : holdOf(assessment, "second-opinion", reason);
}

/** In `log` mode, records that the model would have held the edit. */
export async function logWouldHold(
  { backend, settings, editor }: Visit,
  page: string,
  found: Assessment | null,
): Promise<void> {
  if (!found?.hold || settings.vandal.mode !== "log") return;
  const details = { probability: found.probability, reasons: found.reasons.join(" ") };
  await appendLog(backend.db, "vandal", {
    action: "would-hold",
    editor: editor.name,
    page,
    details,
  });
}
