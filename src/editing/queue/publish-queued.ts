/** The turn of one queued edit: it is published, goes to a moderator, or waits out an outage. */
import { DAY } from "../../core/clock.ts";
import { isTrusted } from "../../core/editor.ts";
import { logFault } from "../../core/log-line.ts";
import { HELD_NOTICE } from "../../core/notice.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import { loadSettings } from "../../storage/settings-store.ts";
import type { Backend } from "../../storage/backend.ts";
import { RequestRefused, StoreUnavailable } from "../../storage/content-store.ts";
import { publish, type LinkCheck } from "../steps/commit.ts";
import type { StoredDraft } from "../draft.ts";
import { findOwnCommit, noteTry } from "./earlier-tries.ts";
import { followDraft } from "../steps/follow-draft.ts";
import { addHeld } from "./held-edits.ts";
import { holdFor, type Hold } from "./hold-reasons.ts";
import { mergeDraft } from "../steps/merge-step.ts";
import type { Proposed, Saved } from "../outcome.ts";
import { recheck, visitOfAuthor } from "./recheck.ts";
import { failuresKey, leaveOutbox, readDraft, settle } from "./waiting-edits.ts";
import { propose } from "../proposals/propose.ts";

const MOST_FAILURES = 3;

function explain({ code, message }: Refusal): string {
  return code === "edit-conflict"
    ? "It waited for the content store, and overlaps an edit that was published first."
    : message;
}

/** Publishes a queued edit, or gives the reason why a moderator must decide. */
async function publishOrExplain(
  backend: Backend,
  queued: StoredDraft,
): Promise<Saved | Proposed | string> {
  const settings = await loadSettings(backend);
  const draft = await followDraft(backend, settings, queued);
  const own = await findOwnCommit(backend, draft);
  if (own) return own === "deleted" ? "It makes a page that was deleted with this same text." : own;

  const author = await visitOfAuthor(backend, settings, draft);
  if (!author.editor.rights.includes("edit")) return "Its author may no longer edit.";
  const hold = isTrusted(author.editor) ? null : holdFor(author, draft, null);
  if (hold) return hold.reasons.join(" ");

  const merge = await mergeDraft(backend, draft);
  if (merge.status !== "merged") return isRefusal(merge) ? explain(merge) : merge;
  const check: LinkCheck = (merged) => recheck(author, draft, merged);
  const [checked] = await Promise.all([check(merge), noteTry(backend.db, draft.id)]);
  if (isRefusal(checked)) return checked.message;
  const edit = { draft, merge, checkLinks: check, record: null, byModerator: false };
  const outcome = await (settings.site.publishing === "commit"
    ? publish(backend, settings, draft, merge, check)
    : propose(backend, settings, edit));
  if (outcome.status === "no-room") return outcome.reason;
  return isRefusal(outcome) ? explain(outcome) : outcome;
}

/** Gives up on an edit that fails while the store takes other writes. Otherwise the fault stands. */
async function giveUpOrThrow(backend: Backend, id: string, fault: unknown): Promise<string> {
  const { db, content } = backend;
  if (fault instanceof RequestRefused) return `The content store refuses it. ${fault.message}`;
  const mustWait = fault instanceof StoreUnavailable && fault.retryAfter !== undefined;
  if (mustWait || !(await content.takesWrites().catch(() => false))) throw fault;
  const key = failuresKey(db, id);
  const [failures] = await Promise.all([db.redis.incr(key), db.redis.pexpire(key, DAY)]);
  if (failures < MOST_FAILURES) throw fault;
  logFault("publishing a queued edit", fault);
  return `Publishing it failed ${failures} times while the content store took other writes.`;
}

export async function publishQueued(backend: Backend, id: string): Promise<void> {
  const { db } = backend;
  const draft = await readDraft(db, id);
  if (!draft) return leaveOutbox(db, id);
  const result = await publishOrExplain(backend, draft).catch((fault: unknown) =>
    giveUpOrThrow(backend, id, fault),
  );
  if (typeof result !== "string") {
    if (result.status === "proposed") return leaveOutbox(db, id);
    return settle(db, id, { state: "published", revision: result.revision });
  }

  // Its author was told that it is safe, so it goes to a moderator even when the queue is full.
  const hold: Hold = { status: "hold", cause: "conflict", probability: null, reasons: [result] };
  await addHeld(db, draft, hold, { limit: Number.MAX_SAFE_INTEGER, shares: {} });
  backend.notify(HELD_NOTICE);
  await leaveOutbox(db, id);
}
