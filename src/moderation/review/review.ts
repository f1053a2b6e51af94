import { requireRight } from "../../accounts/rights.ts";
import { unixNewlines } from "../../core/decode-text.ts";
import { titleOfPath } from "../../core/paths.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { MissingBlob } from "../../storage/catalog-blobs.ts";
import { StoreUnavailable } from "../../storage/content-store.ts";
import type { Database } from "../../storage/database.ts";
import { blobAt } from "../../editing/steps/base-revision.ts";
import type { Draft, StoredDraft } from "../../editing/draft.ts";
import { noteTry } from "../../editing/queue/earlier-tries.ts";
import { followDraft } from "../../editing/steps/follow-draft.ts";
import { readAllHeld, readHeld, type HeldEdit } from "../../editing/queue/held-edits.ts";
import { liftSanction } from "./lift-sanction.ts";
import { movePage } from "../../editing/operations/move-page.ts";
import type { Outcome } from "../../editing/outcome.ts";
import { submit } from "../../editing/pipeline.ts";
import { scoreVerdict } from "../../editing/steps/editor-score.ts";
import { readAllQueued, type QueuedEdit } from "../../editing/queue/queued-edits.ts";
import { decideAlone, GONE } from "../../editing/queue/settling.ts";
import {
  readDraft,
  readSettlement,
  settle,
  type Settlement,
} from "../../editing/queue/waiting-edits.ts";
import { checkPageText } from "../../editing/write.ts";
import { readProposal } from "../../editing/proposals/open-proposals.ts";

export { rejectHeld } from "./reject.ts";

export interface EditState extends Partial<Omit<Settlement, "state">> {
  id: string;
  state: "held" | "queued" | "proposed" | Settlement["state"];
  title: string;
  /** What the author wrote. Given only to them and to moderators. */
  text?: string | null;
}

export interface HeldDetail extends HeldEdit {
  /** Set when it waits for the content store, and not for a moderator. */
  queued?: true;
  files: { title: string; before: string | null; after: string | null }[];
}

export interface Approval {
  id: string;
  /** After a conflict: the text to publish in the author's name, and the revision it was fitted to. */
  text?: string | undefined;
  baseRevision?: string | null | undefined;
  /** Judges it by the moderator's rights alone, though a block or protection bars its author. */
  override?: boolean | undefined;
}

const STILL_QUEUED = refuse(
  "not-found",
  "That edit needs no approval. It is published when the content store takes it.",
);

/** Open to whoever has the id, which only the author and moderators are given. */
export async function heldState(
  { backend: { db }, editor }: Visit,
  id: string,
): Promise<EditState | Refusal> {
  const [draft, held, settlement, proposal] = await Promise.all([
    readDraft(db, id),
    readHeld(db, id),
    readSettlement(db, id),
    readProposal(db, id),
  ]);
  if (!draft)
    return refuse(
      "not-found",
      "No such edit is known. A settled edit is forgotten after 30 days, or a day if it is very long.",
    );
  const mayRead = editor.name === draft.author || editor.rights.includes("review");
  return {
    id,
    title: draft.title,
    ...(settlement ??
      (proposal && { state: "proposed", url: proposal.url }) ?? {
        state: held ? "held" : "queued",
      }),
    ...(mayRead && { text: draft.files[0]?.content ?? null }),
  };
}

/** Oldest first. */
export async function listHeld(visit: Visit): Promise<HeldEdit[] | Refusal> {
  return requireRight(visit.editor, "review") ?? readAllHeld(visit.backend.db);
}

/** The edits that wait for the content store, oldest first. */
export async function listQueued(visit: Visit): Promise<QueuedEdit[] | Refusal> {
  return requireRight(visit.editor, "review") ?? readAllQueued(visit.backend.db);
}

async function queuedAsHeld(db: Database, id: string): Promise<Omit<HeldDetail, "files"> | null> {
  const queued = (await readAllQueued(db)).find((edit) => edit.id === id);
  const reasons = ["It passed its checks, and is published when the content store takes it."];
  return queued ? { ...queued, cause: "conflict", probability: null, reasons, queued: true } : null;
}

/** A held or queued edit with both sides of each file, as its author saw them. */
export async function showHeld(visit: Visit, id: string): Promise<HeldDetail | Refusal> {
  const { db } = visit.backend;
  const denied = requireRight(visit.editor, "review");
  if (denied) return denied;
  const [held, draft] = await Promise.all([readHeld(db, id), readDraft(db, id)]);
  const edit = held ?? (draft && (await queuedAsHeld(db, id)));
  if (!edit || !draft) return GONE;
  const textOf = (blob: string): Promise<string | null> =>
    visit.backend.catalog.text(blob).catch((error: unknown) => {
      // A moderator must be able to read and reject an edit while the store is down.
      if (error instanceof MissingBlob || error instanceof StoreUnavailable) return null;
      throw error;
    });
  const files = draft.files.map(async ({ path, base, content }) => ({
    title: titleOfPath(visit.settings.site.pagesFolder, path) ?? path,
    before: base && (await textOf(base)),
    after: content,
  }));
  return { ...edit, files: await Promise.all(files) };
}

function publishHeld(
  visit: Visit,
  draft: StoredDraft & Draft,
  { text, baseRevision }: Approval,
): Promise<Outcome> {
  const { action, title, summary, files } = draft;
  const paths = files.map(({ path }) => path);
  const pages = paths.flatMap((path) => titleOfPath(visit.settings.site.pagesFolder, path) ?? []);
  // A move is made afresh, so that it takes along the page as it is now.
  if (action === "move") return movePage(visit, { title, to: pages[0] ?? "", summary }, draft);

  return submit(visit, {
    action,
    right: "review",
    throttle: null,
    title,
    pages,
    summary,
    paths,
    approves: draft,
    async prepare([entry = null]) {
      const [first] = files;
      if (text === undefined || !first) return files;
      const content = unixNewlines(text).toWellFormed();
      const path = entry?.path ?? first.path;
      const base = baseRevision ? await blobAt(visit.backend, path, baseRevision, entry) : null;
      return checkPageText(content) ?? [{ path, base, content }];
    },
  });
}

async function approve(visit: Visit, approval: Approval): Promise<Outcome> {
  const { db } = visit.backend;
  const { id, override = false } = approval;
  const [draft] = await Promise.all([readDraft(db, id), noteTry(db, id)]);
  if (!draft) return GONE;
  const followed = await followDraft(visit.backend, visit.settings, draft);
  const outcome = await publishHeld(visit, { ...followed, overridden: override }, approval);
  if (outcome.status === "saved")
    await settle(db, id, { state: "published", revision: outcome.revision });
  else if (outcome.status !== "proposed") return outcome;
  await scoreVerdict(visit, draft.author, "approved", draft.title, id);
  await liftSanction(visit, draft);
  return outcome;
}

/** Publishes a held edit in its author's name, merged with what has changed since. */
export async function approveHeld(visit: Visit, approval: Approval): Promise<Outcome> {
  return (
    requireRight(visit.editor, "review") ??
    decideAlone(visit.backend.db, approval.id, async (place) =>
      place === "held" ? approve(visit, approval) : STILL_QUEUED,
    )
  );
}
