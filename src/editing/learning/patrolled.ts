/** Notes that a moderator has seen published edits, and learns from what they decided. */
import type { Database } from "../../storage/database.ts";
import { inBatches } from "../../storage/stored-keys.ts";
import type { Verdict } from "../../defences/vandal/learning/teach.ts";
import { changeState } from "./change-state.ts";
import { readPublishedEdits, RECORDS_AT_ONCE, type PublishedEdit } from "./published-edits.ts";
import type { LearningState } from "./stored-state.ts";
import { judgeRecord } from "./verdicts.ts";

/** `skimmed` is an edit that was marked as fine together with others. */
type Decision = Verdict | "skimmed";

export function hasLeftItsPage({ verdict }: PublishedEdit): boolean {
  return verdict === "bad" || verdict === "gone";
}

function decide(state: LearningState, edit: PublishedEdit, decision: Decision): PublishedEdit[] {
  if (decision === "bad") return judgeRecord(state, edit, "bad", "moderator");
  if (edit.source === "moderator") return [];
  // "Fine" then means that nothing is left to do, and not that the edit was good.
  if (hasLeftItsPage(edit)) return [{ ...edit, verdict: "gone", source: "moderator" }];
  if (decision === "good") return judgeRecord(state, edit, "good", "moderator");
  // It may not have been read, so it counts no more than an edit that stood for a week.
  judgeRecord(state, edit, "good", "stood");
  return [{ ...edit, verdict: "good", source: "moderator" }];
}

/** Gives the number of records that changed. A revision that has no record is passed over. */
export async function notePatrolled(
  db: Database,
  revisions: string[],
  decision: Decision,
): Promise<number> {
  let noted = 0;
  for (const batch of inBatches([...new Set(revisions)], RECORDS_AT_ONCE)) {
    let put: PublishedEdit[] = [];
    await changeState(db, async (state) => {
      const edits = (await readPublishedEdits(db)).filter((edit) => batch.includes(edit.revision));
      put = edits.flatMap((edit) => decide(state, edit, decision));
      return { put };
    });
    noted += put.length;
  }
  return noted;
}
