import { checkWrite } from "../accounts/write-access.ts";
import { logFault, logRefusalEarly } from "../core/log-line.ts";
import { isRefusal, refuse } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import { RequestRefused } from "../storage/content-store.ts";
import { READ_ONLY_MESSAGE } from "../storage/read-only-store.ts";
import { setUpAdvice } from "../storage/set-up-advice.ts";
import { knownThrottled, spendLimits } from "./limits/throttle.ts";
import { assessDraft, learnedFor } from "./steps/assess-draft.ts";
import { attemptOf } from "./steps/attempt.ts";
import { chargeAttempt } from "./steps/charge-attempt.ts";
import type { LinkCheck } from "./steps/commit.ts";
import { eventOf } from "./steps/editor-score.ts";
import { countRefusal } from "./steps/flood-alarm.ts";
import { holdEdit } from "./queue/held-edits.ts";
import { holdOf } from "./queue/hold-reasons.ts";
import { checkSources, linkFilterFor } from "./steps/link-step.ts";
import { mergeWithKnown } from "./steps/merge-at-head.ts";
import { outboxLength } from "./queue/outbox.ts";
import type { Outcome } from "./outcome.ts";
import { prepareDraft } from "./steps/prepare-draft.ts";
import { recheckOnApproval } from "./queue/recheck.ts";
import { recordOutcome } from "./steps/record-outcome.ts";
import { checkContent, refuseRisks } from "./steps/site-step.ts";
import { isJudged, judgeEdit, logWouldHold } from "./steps/vandal-step.ts";
import { checkSummary, type Write } from "./write.ts";
import { deliver } from "./steps/deliver.ts";

async function run(visit: Visit, write: Write): Promise<Outcome> {
  const { backend } = visit;
  if (backend.variable("HEDGEROW_READ_ONLY")) return refuse("forbidden", READ_ONLY_MESSAGE);
  const invalid = checkSummary(write.summary) ?? checkSources(visit, write);
  if (invalid) return invalid;

  const [denied, entries, filter, queued, learned] = await Promise.all([
    checkWrite(visit, write.right, write.pages),
    backend.catalog.find(write.paths),
    linkFilterFor(visit, write.action),
    outboxLength(backend.db),
    learnedFor(visit, write),
  ]);
  if (denied) return denied;

  const limit = write.throttle;
  const ownLimits = limit && (await spendLimits(visit, limit, { only: "own" }));
  if (ownLimits && isRefusal(ownLimits)) return ownLimits;

  const draft = await prepareDraft(visit, write, entries);
  if (isRefusal(draft)) return draft;

  const merge = await mergeWithKnown(backend, draft, entries);
  if (merge.status !== "merged") return merge;

  // Checked again whenever another edit gets in first, since two harmless edits can make a risk.
  let risks: string[] = [];
  const checkLinks: LinkCheck = async (merged) => {
    if (write.approves && !draft.overridden) return recheckOnApproval(visit, draft, merged);
    const checked = await checkContent(visit, filter, draft, merged);
    risks = isRefusal(checked) || write.approves ? [] : checked.risks;
    return risks.length > 0 && merged !== merge ? refuseRisks(risks) : checked;
  };
  const links = await checkLinks(merge);
  if (isRefusal(links)) return links;

  const assessment = assessDraft(visit, { write, draft, merge }, { learned, ...links });
  const judged = !write.approves && isJudged(visit, draft);
  const { id, heldId } = await attemptOf(visit, write, draft, merge);
  const event = judged ? eventOf(visit, draft, merge, assessment?.probability) : null;

  return chargeAttempt(visit, { id, limit, ownLimits, event }, async () => {
    if (judged) {
      await logWouldHold(visit, draft.title, assessment);
      const hold = await judgeEdit(visit, draft, merge, assessment, risks);
      if (hold) return holdEdit(visit, { ...draft, id: heldId }, hold);
    }
    const passed = { write, draft, merge, assessment };
    const options = { checkLinks, stableId: heldId, behindOthers: queued > 0 };
    const outcome = await deliver(visit, passed, options);
    // Risks here come from a later merge, whose refusal has stopped the commit.
    if (!isRefusal(outcome) || risks.length === 0) return outcome;
    return holdEdit(visit, { ...draft, id: heldId }, holdOf(assessment, "static-site", ...risks));
  });
}

/**
 * The one way into git: validate > rights and blocks > own limits > merge > static site > link
 * filter > shared limit > vandal score > commit, propose, hold or refuse. A fault in any check is a
 * refusal, so nothing is saved unchecked.
 */
export async function submit(visit: Visit, write: Write): Promise<Outcome> {
  // A flood that has met its limit already costs no further Redis command.
  const flooding = write.throttle && knownThrottled(visit, write.throttle);
  if (flooding) {
    logRefusalEarly(flooding, { action: write.action, editor: visit.editor.name });
    countRefusal(visit.backend);
    return flooding;
  }
  const outcome = await run(visit, write).catch((error: unknown) => {
    logFault(write.action, error);
    if (error instanceof RequestRefused)
      return refuse("forbidden", `The wiki's repository refuses this change. ${error.message}`);
    const message = "The wiki cannot save right now. Keep your text and send it again in a minute.";
    return refuse("unavailable", setUpAdvice(error) ?? message, { retryAfter: 60 });
  });
  recordOutcome(visit, write, outcome);
  return outcome;
}
