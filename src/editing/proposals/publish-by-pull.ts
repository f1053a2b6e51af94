/** The pipeline's last step when `site.publishing` is `pull-request`. */
import { isTrusted } from "../../core/editor.ts";
import { logFault } from "../../core/log-line.ts";
import { refuse } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { changeState } from "../learning/change-state.ts";
import { recordOf, type Written } from "../learning/record-of.ts";
import { judgeRecord } from "../learning/verdicts.ts";
import type { Outcome } from "../outcome.ts";
import { holdEdit } from "../queue/held-edits.ts";
import { holdOf } from "../queue/hold-reasons.ts";
import { DECLINED, publish, type LinkCheck } from "../steps/commit.ts";
import { isConfiguration, propose } from "./propose.ts";

export async function publishByPull(
  visit: Visit,
  written: Written,
  { approves, checkLinks }: { approves: boolean; checkLinks: LinkCheck },
): Promise<Outcome> {
  const { backend, settings, editor } = visit;
  const { draft, merge, assessment } = written;
  // A new rule should be in force at once, so it is committed wherever the branch allows that.
  if (isConfiguration(draft)) {
    const committed = await publish(backend, settings, draft, merge, checkLinks);
    if (committed !== DECLINED) return committed;
  }
  const teaches = !isConfiguration(draft) && (approves || !isTrusted(editor));
  const fresh = teaches ? recordOf(visit, written, null) : null;
  const record =
    fresh && approves ? ({ ...fresh, verdict: "good", source: "moderator" } as const) : fresh;
  const byModerator = editor.rights.includes("review");
  const result = await propose(backend, settings, {
    draft,
    merge,
    checkLinks,
    record,
    byModerator,
  });
  if (result.status === "no-room") {
    const mayWait = !approves && (draft.action === "edit" || draft.action === "move");
    return mayWait
      ? holdEdit(visit, draft, holdOf(assessment, "conflict", result.reason))
      : refuse("edit-conflict", `${result.reason} Try again when one is merged or closed.`);
  }
  if (fresh && approves && result.status === "proposed") {
    await changeState(
      backend.db,
      (state) => void judgeRecord(state, fresh, "good", "moderator"),
    ).catch((error: unknown) => logFault("learning from an approval", error));
  }
  return result;
}
