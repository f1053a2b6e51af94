import { addBlock, disableAccount, signOutEverywhere } from "../accounts/sanctions.ts";
import { HOUR } from "../core/clock.ts";
import { isTrusted } from "../core/editor.ts";
import { byteLength } from "../core/limits.ts";
import { titleOfPath } from "../core/paths.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import { isUnderAttack } from "../settings/published.ts";
import { appendLog } from "../storage/logs.ts";
import { assessEdit } from "../vandal/assess.ts";
import { recordEvent, type VandalEvent } from "../vandal/ledger.ts";
import { textOf, type Draft } from "./draft.ts";
import type { Merge } from "./merge-step.ts";

export const HOLD_CAUSES = ["model", "anonymous", "under-attack", "conflict"] as const;

export interface Hold {
  status: "hold";
  cause: (typeof HOLD_CAUSES)[number];
  probability: number | null;
  reasons: string[];
}

type Assessment = ReturnType<typeof assessEdit>;

function isScored({ settings, editor }: Visit): boolean {
  return settings.vandal.mode !== "off" && !isTrusted(editor);
}

/** Stops an editor whose score has crossed the max, and says what was done. */
async function stopEditor({
  backend: { db },
  settings,
  editor,
}: Visit): Promise<{ action: string; told: string }> {
  const { blockHours, disableVandals } = settings.vandal;
  if (editor.kind === "anonymous") {
    const expires = db.clock() + blockHours * HOUR;
    await addBlock(db, {
      target: editor.name,
      reason: "Too many harmful edits in a short time",
      by: "Vandal score",
      expires,
    });
    return { action: "blocked", told: `You cannot edit for ${blockHours} hours.` };
  }
  await signOutEverywhere(db, editor.name);
  if (!disableVandals) return { action: "signed-out", told: "You have been signed out." };
  await disableAccount(db, editor.name);
  return { action: "disabled", told: "Your account has been disabled." };
}

async function scoreEvent(visit: Visit, event: VandalEvent): Promise<Refusal | null> {
  const { backend, settings, editor } = visit;
  const { score, crossed } = await recordEvent(backend.db, settings.vandal, editor.name, event);
  if (!crossed) return null;
  const stopped = settings.vandal.mode === "enforce" ? await stopEditor(visit) : null;
  await appendLog(backend.db, "vandal", {
    action: stopped?.action ?? "would-stop",
    editor: editor.name,
    address: editor.address,
    page: event.page,
    details: { score: Math.round(score * 10) / 10 },
  });
  if (!stopped) return null;
  return refuse(
    "blocked",
    `Your recent edits look like vandalism, so this one was not saved. ${stopped.told} If this is a mistake, ask a moderator.`,
  );
}

export async function scoreLinkHit(visit: Visit, page: string): Promise<void> {
  if (isScored(visit)) await scoreEvent(visit, { kind: "link-hit", page });
}

/** A moderator's verdict on someone's edit. It counts towards their score at their next write. */
export async function scoreVerdict(
  { backend, settings }: Visit,
  author: string,
  kind: "approved" | "rejected" | "rolled-back",
  page: string,
): Promise<void> {
  if (settings.vandal.mode !== "off")
    await recordEvent(backend.db, settings.vandal, author, { kind, page });
}

function eventOf(
  { settings }: Visit,
  draft: Draft,
  merge: Merge,
  whitelisted: string[],
): { event: VandalEvent; assessment?: Assessment } {
  const { action, title: page, summary, anonymous } = draft;
  if (action === "upload" || action === "delete") return { event: { kind: action, page } };
  if (action === "move") {
    const newTitle = titleOfPath(settings.site.pagesFolder, draft.files[0]?.path ?? "") ?? page;
    return {
      event: { kind: action, page, oldSize: byteLength(page), newSize: byteLength(newTitle) },
    };
  }
  const before = merge.files[0]?.before ?? null;
  const after = textOf(merge.files[0]?.after ?? null);
  const assessment = assessEdit(settings.vandal, {
    before,
    after,
    summary,
    anonymous,
    whitelisted,
  });
  const sizes = { oldSize: byteLength(before ?? ""), newSize: byteLength(after ?? "") };
  const kind = before === null ? "create" : action === "edit" ? "edit" : "revert";
  return { event: { kind, page, ...sizes, probability: assessment.probability }, assessment };
}

function holdFor({ backend, settings, editor }: Visit, assessment?: Assessment): Hold | null {
  const hold = (cause: Hold["cause"], ...reasons: string[]): Hold => ({
    status: "hold",
    cause,
    probability: assessment?.probability ?? null,
    reasons: [...reasons, ...(assessment?.reasons ?? [])],
  });
  if (assessment?.hold && settings.vandal.mode === "enforce") return hold("model");
  if (isUnderAttack(settings, backend.db.clock()))
    return hold("under-attack", "The wiki is under attack.");
  if (settings.review.holdAnonymous && editor.kind === "anonymous") {
    return hold("anonymous", "All anonymous edits are held.");
  }
  return null;
}

/** Null lets the edit through. The score can refuse; the model can only hold. */
export async function judgeEdit(
  visit: Visit,
  draft: Draft,
  merge: Merge,
  { whitelisted }: { whitelisted: string[] },
): Promise<Hold | Refusal | null> {
  const { backend, settings, editor } = visit;
  if (isTrusted(editor) || draft.action === "list" || draft.action === "settings") return null;
  if (!isScored(visit)) return holdFor(visit);

  const { event, assessment } = eventOf(visit, draft, merge, whitelisted);
  const stopped = await scoreEvent(visit, event);
  if (stopped) return stopped;
  if (assessment?.hold && settings.vandal.mode === "log") {
    const details = { probability: assessment.probability, reasons: assessment.reasons.join(" ") };
    await appendLog(backend.db, "vandal", {
      action: "would-hold",
      editor: editor.name,
      page: draft.title,
      details,
    });
  }
  return holdFor(visit, assessment);
}
