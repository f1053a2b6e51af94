import { requireRight } from "../accounts/rights.ts";
import type { Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import { explainScore, readLedger, type ScoreExplanation } from "../defences/vandal/ledger.ts";

export async function editorScore(
  { backend: { db }, settings, editor }: Visit,
  name: string,
): Promise<(ScoreExplanation & { max: number }) | Refusal> {
  const denied = requireRight(editor, "review") && requireRight(editor, "block");
  if (denied) return denied;
  return {
    ...explainScore(settings.vandal, await readLedger(db, name), db.clock()),
    max: settings.vandal.maxScore,
  };
}
