import { logFault } from "../../core/log-line.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Allowed } from "../../defences/throttle/index.ts";
import { spendLimits } from "../limits/throttle.ts";
import type { VandalEvent } from "../../defences/vandal/ledger.ts";
import { enforceScore, scoreEvent, type Scored } from "./editor-score.ts";
import type { Outcome } from "../outcome.ts";
import type { Write } from "../write.ts";

interface Costs {
  /** The same each time that this edit is sent. */
  id: string;
  limit: Write["throttle"];
  /** What was taken from the editor's own limits on arrival. */
  ownLimits: Allowed | null;
  /** Null if the editor is not scored. */
  event: VandalEvent | null;
}

async function giveBack(charging: Promise<Allowed | Scored | Refusal | null>): Promise<void> {
  // A charge that failed is reported by whoever waited for it.
  const cost = await charging.catch(() => null);
  if (!cost || isRefusal(cost)) return;
  await cost.giveBack().catch((error: unknown) => logFault("giving back a limit or score", error));
}

/**
 * Counts a valid edit, once, against the limit that anonymous editors share and its author's score,
 * and then runs `finish`. Counting comes first, so that parallel edits see each other. It is undone
 * if the wiki does not take the edit after all.
 */
export async function chargeAttempt(
  visit: Visit,
  { id, limit, ownLimits, event }: Costs,
  finish: () => Promise<Outcome>,
): Promise<Outcome> {
  // Together, so that they cost one round trip.
  const sharing = Promise.resolve(limit && spendLimits(visit, limit, { only: "shared", id }));
  const scoring = Promise.resolve(event && scoreEvent(visit, { ...event, id }));
  let owed: Promise<Allowed | Scored | Refusal | null>[] = [sharing, scoring];
  try {
    const [shared, scored] = await Promise.all([sharing, scoring]);
    if (shared && isRefusal(shared)) {
      owed = [scoring, Promise.resolve(ownLimits)];
      return shared;
    }
    const stopped = event && scored && (await enforceScore(visit, scored, event.page));
    if (stopped) {
      owed = [sharing];
      return stopped;
    }
    const outcome = await finish();
    if (outcome.status !== "refused") owed = [];
    return outcome;
  } finally {
    await Promise.all(owed.map(giveBack));
  }
}
