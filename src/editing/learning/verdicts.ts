/** Applies a verdict to the model and to the tally of how often it was right. */
import type { Lesson } from "../../defences/vandal/learning/lesson.ts";
import { teach, type Verdict, type VerdictSource } from "../../defences/vandal/learning/teach.ts";
import type { PublishedEdit } from "./published-edits.ts";
import type { LearningState, Tally } from "./stored-state.ts";

function cellOf(doubted: boolean, verdict: Verdict): keyof Tally {
  return `${doubted ? "held" : "passed"}${verdict === "bad" ? "Bad" : "Good"}`;
}

export function applyVerdict(
  { learned, notes }: LearningState,
  { lesson, doubted }: { lesson: Lesson; doubted: boolean },
  verdict: Verdict,
  source: VerdictSource,
): void {
  teach(learned, lesson, verdict, source);
  // Anyone can undo a good edit, so a stranger's word does not show that the model was wrong.
  if (source !== "stranger") notes.tally[cellOf(doubted, verdict)] += 1;
}

/**
 * Gives the record with its new verdict, or nothing if the old one stays. Only a moderator can
 * change a verdict, and saying the same again teaches nothing more.
 */
export function judgeRecord(
  state: LearningState,
  edit: PublishedEdit,
  verdict: Verdict,
  source: VerdictSource,
): PublishedEdit[] {
  const isRepeated = edit.verdict === verdict && edit.source === source;
  if (isRepeated || (edit.verdict !== null && source !== "moderator")) return [];
  const { lesson, doubted } = edit;
  if (lesson) {
    if ((edit.verdict === "good" || edit.verdict === "bad") && edit.source !== "stranger") {
      const counted = cellOf(doubted, edit.verdict);
      state.notes.tally[counted] = Math.max(0, state.notes.tally[counted] - 1);
    }
    applyVerdict(state, { lesson, doubted }, verdict, source);
  }
  return [{ ...edit, verdict, source }];
}
