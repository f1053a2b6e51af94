/** Adds what an editor does to their decaying score, and stops them when it crosses the max. */
import { addBlock, disableAccount, signOutEverywhere } from "../../accounts/sanctions.ts";
import { HOUR } from "../../core/clock.ts";
import { isTrusted } from "../../core/editor.ts";
import { byteLength } from "../../core/limits.ts";
import { titleOfPath } from "../../core/paths.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { appendLog } from "../../storage/logs.ts";
import { forgetEvent, recordEvent, type VandalEvent } from "../../defences/vandal/ledger.ts";
import { digestOf, shortId } from "./attempt.ts";
import { textOf, type Draft } from "../draft.ts";
import type { Merge } from "./merge-step.ts";

/** Who a block by the score is shown to be from. */
export const BLOCKED_BY = "Vandal score";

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
      by: BLOCKED_BY,
      expires,
    });
    return { action: "blocked", told: `You cannot edit for ${blockHours} hours.` };
  }
  await signOutEverywhere(db, editor.name);
  if (!disableVandals) return { action: "signed-out", told: "You have been signed out." };
  await disableAccount(db, editor.name, { byScore: true });
  return { action: "disabled", told: "Your account has been disabled." };
}

export interface Scored {
  /** The editor's score with this event. */
  score: number;
  crossed: boolean;
  giveBack(): Promise<void>;
}

/** Adds an event to the editor's ledger, unless it is there already. */
export async function scoreEvent(
  { backend: { db }, settings, editor }: Visit,
  event: VandalEvent,
): Promise<Scored> {
  const { score, crossed, repeated } = await recordEvent(db, settings.vandal, editor.name, event);
  const giveBack = async (): Promise<void> => {
    if (!repeated) await forgetEvent(db, editor.name, event);
  };
  return { score, crossed, giveBack };
}

/** Stops an editor whose score has crossed the max, and gives the refusal of their edit. */
export async function enforceScore(
  visit: Visit,
  { score, crossed }: Scored,
  page: string,
): Promise<Refusal | null> {
  const { backend, settings, editor } = visit;
  if (!crossed) return null;
  const stopped = settings.vandal.mode === "enforce" ? await stopEditor(visit) : null;
  await appendLog(backend.db, "vandal", {
    action: stopped?.action ?? "would-stop",
    editor: editor.name,
    address: editor.address,
    page,
    details: { score: Math.round(score * 10) / 10 },
  });
  if (!stopped) return null;
  return refuse(
    "blocked",
    `Your recent edits look like vandalism, so this one was not saved. ${stopped.told} If this is a mistake, ask a moderator.`,
  );
}

export async function scoreLinkHit(visit: Visit, draft: Draft): Promise<void> {
  if (!isScored(visit)) return;
  const id = shortId(await digestOf(visit, draft));
  const scored = await scoreEvent(visit, { kind: "link-hit", page: draft.title, id });
  await enforceScore(visit, scored, draft.title);
}

/** A moderator's verdict on someone's edit. It counts towards their score at their next write. */
export async function scoreVerdict(
  { backend, settings }: Visit,
  author: string,
  kind: "approved" | "rejected" | "rolled-back",
  page: string,
  approvedId?: string,
): Promise<void> {
  const id = approvedId && { id: shortId(approvedId) };
  if (settings.vandal.mode !== "off")
    await recordEvent(backend.db, settings.vandal, author, { kind, page, ...id });
}

function actionOf({ settings }: Visit, draft: Draft, { files: [file] }: Merge): VandalEvent {
  const { action, title: page } = draft;
  if (action === "upload" || action === "delete") return { kind: action, page };
  if (action === "move") {
    const newTitle = titleOfPath(settings.site.pagesFolder, draft.files[0]?.path ?? "") ?? page;
    return { kind: action, page, oldSize: byteLength(page), newSize: byteLength(newTitle) };
  }
  const before = file?.before ?? null;
  const after = textOf(file?.after ?? null);
  const kind = before === null ? "create" : action === "edit" ? "edit" : "revert";
  return { kind, page, oldSize: byteLength(before ?? ""), newSize: byteLength(after ?? "") };
}

/** What a draft adds to its author's ledger. Null if they are not scored. */
export function eventOf(
  visit: Visit,
  draft: Draft,
  merge: Merge,
  probability: number | undefined,
): VandalEvent | null {
  if (!isScored(visit)) return null;
  return { ...actionOf(visit, draft, merge), ...(probability !== undefined && { probability }) };
}
