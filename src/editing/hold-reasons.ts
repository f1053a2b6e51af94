import type { Visit } from "../core/visit.ts";
import { isUnderAttack } from "../settings/published.ts";
import type { Examination } from "../vandal/assess.ts";
import { traitsOf, type Traits } from "./waves.ts";

export const HOLD_CAUSES = ["model", "anonymous", "under-attack", "conflict"] as const;

export interface Hold {
  status: "hold";
  cause: (typeof HOLD_CAUSES)[number];
  probability: number | null;
  reasons: string[];
  traits?: Traits | undefined;
}

/** Why an untrusted editor's change must wait for a moderator, or null if it need not. */
export function holdFor(
  { backend, settings, editor }: Visit,
  assessment: Examination | null,
): Hold | null {
  const hold = (cause: Hold["cause"], ...reasons: string[]): Hold => ({
    status: "hold",
    cause,
    probability: assessment?.probability ?? null,
    reasons: [...reasons, ...(assessment?.reasons ?? [])],
    traits: assessment ? traitsOf(assessment) : undefined,
  });
  if (assessment?.hold && settings.vandal.mode === "enforce") return hold("model");
  if (isUnderAttack(settings, backend.db.clock()))
    return hold("under-attack", "The wiki is under attack.");
  if (settings.review.holdAnonymous && editor.kind === "anonymous") {
    return hold("anonymous", "All anonymous edits are held.");
  }
  return null;
}
