/** How well the model has done on this wiki, and making it forget. */
import { requireRight } from "../accounts/rights.ts";
import { checkWrite } from "../accounts/write-access.ts";
import type { Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import { forgetLearning } from "../editing/learning/forget.ts";
import { readNotes, type Tally } from "../editing/learning/stored-state.ts";
import { appendLog } from "../storage/logs.ts";

export interface Accuracy extends Tally {
  /** Edits that a moderator decided on, or that stood for a week. */
  judged: number;
  right: number;
}

export async function modelAccuracy({ backend, editor }: Visit): Promise<Accuracy | Refusal> {
  const denied = requireRight(editor, "logs");
  if (denied) return denied;
  const { tally } = await readNotes(backend.db);
  const right = tally.heldBad + tally.passedGood;
  return { judged: right + tally.heldGood + tally.passedBad, right, ...tally };
}

export async function resetLearning(visit: Visit): Promise<{ reset: true } | Refusal> {
  const { backend, settings, editor } = visit;
  const denied = await checkWrite(visit, "settings", []);
  if (denied) return denied;
  await forgetLearning(backend, settings);
  await appendLog(backend.db, "admin", { action: "reset-learning", editor: editor.name });
  return { reset: true };
}
