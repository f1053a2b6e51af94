import { requireRight } from "../accounts/rights.ts";
import { checkWrite } from "../accounts/write-access.ts";
import { unixNewlines } from "../core/decode-text.ts";
import { titleOfPath } from "../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import { MissingBlob } from "../storage/catalog-blobs.ts";
import { appendLog } from "../storage/logs.ts";
import { blobAt } from "./base-revision.ts";
import type { StoredDraft } from "./draft.ts";
import { readAllHeld, readHeld, type HeldEdit } from "./held-edits.ts";
import { movePage } from "./move-page.ts";
import type { Outcome } from "./outcome.ts";
import { submit } from "./pipeline.ts";
import { scoreVerdict } from "./editor-score.ts";
import { readDraft, readSettlement, settle, type Settlement } from "./waiting-edits.ts";
import { checkPageText, checkSummary } from "./write.ts";

export interface EditState extends Partial<Omit<Settlement, "state">> {
  id: string;
  state: "held" | "queued" | Settlement["state"];
  title: string;
  /** What the author wrote. Given only to them and to moderators. */
  text?: string | null;
}

export interface HeldDetail extends HeldEdit {
  files: { title: string; before: string | null; after: string | null }[];
}

export interface Approval {
  id: string;
  /** After a conflict: the text to publish in the author's name, and the revision it was fitted to. */
  text?: string | undefined;
  baseRevision?: string | null | undefined;
}

const GONE = refuse(
  "not-found",
  "That edit is not waiting for review. Another moderator may have settled it.",
);

/** Open to whoever has the id, which only the author and moderators are given. */
export async function heldState(
  { backend: { db }, editor }: Visit,
  id: string,
): Promise<EditState | Refusal> {
  const [draft, held, settlement] = await Promise.all([
    readDraft(db, id),
    readHeld(db, id),
    readSettlement(db, id),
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
    ...(settlement ?? { state: held ? "held" : "queued" }),
    ...(mayRead && { text: draft.files[0]?.content ?? null }),
  };
}

/** Oldest first. */
export async function listHeld(visit: Visit): Promise<HeldEdit[] | Refusal> {
  return requireRight(visit.editor, "review") ?? readAllHeld(visit.backend.db);
}

async function findHeld(
  visit: Visit,
  id: string,
): Promise<{ held: HeldEdit; draft: StoredDraft } | Refusal> {
  const denied = requireRight(visit.editor, "review");
  if (denied) return denied;
  const [held, draft] = await Promise.all([
    readHeld(visit.backend.db, id),
    readDraft(visit.backend.db, id),
  ]);
  return held && draft ? { held, draft } : GONE;
}

/** A held edit with both sides of each file, as its author saw them. */
export async function showHeld(visit: Visit, id: string): Promise<HeldDetail | Refusal> {
  const found = await findHeld(visit, id);
  if (isRefusal(found)) return found;
  const textOf = (blob: string): Promise<string | null> =>
    visit.backend.catalog.text(blob).catch((error: unknown) => {
      if (error instanceof MissingBlob) return null;
      throw error;
    });
  const files = found.draft.files.map(async ({ path, base, content }) => ({
    title: titleOfPath(visit.settings.site.pagesFolder, path) ?? path,
    before: base && (await textOf(base)),
    after: content,
  }));
  return { ...found.held, files: await Promise.all(files) };
}

function publishHeld(
  visit: Visit,
  draft: StoredDraft,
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

/** Publishes a held edit in its author's name, merged with what has changed since. */
export async function approveHeld(visit: Visit, approval: Approval): Promise<Outcome> {
  const { id } = approval;
  const found = await findHeld(visit, id);
  if (isRefusal(found)) return found;
  const { draft } = found;
  const outcome = await publishHeld(visit, draft, approval);
  if (outcome.status !== "saved") return outcome;
  await settle(visit.backend.db, id, { state: "published", revision: outcome.revision });
  await scoreVerdict(visit, draft.author, "approved", draft.title);
  return outcome;
}

/** Rejects one held edit, or all of one editor's. */
export async function rejectHeld(
  visit: Visit,
  input: ({ id: string } | { editor: string }) & { reason?: string | undefined },
): Promise<{ rejected: number } | Refusal> {
  const { db } = visit.backend;
  const { reason = "" } = input;
  const refusal = (await checkWrite(visit, "review", [])) ?? checkSummary(reason);
  if (refusal) return refusal;
  const chosen = (await readAllHeld(db)).filter((held) =>
    "id" in input ? held.id === input.id : held.author === input.editor,
  );
  if (chosen.length === 0 && "id" in input) return GONE;

  const rejections = chosen.map(async ({ id, author, title, cause }) => {
    await settle(db, id, { state: "rejected", reason });
    // An edit that merely lost a race says nothing about its author.
    if (cause !== "conflict") await scoreVerdict(visit, author, "rejected", title);
    return {
      action: "reject",
      editor: visit.editor.name,
      page: title,
      details: { author, reason },
    };
  });
  await appendLog(db, "admin", ...(await Promise.all(rejections)));
  return { rejected: chosen.length };
}
