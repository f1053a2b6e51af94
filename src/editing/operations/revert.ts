/** Restore, undo and rollback. Each acts on the page where it is now, whatever title was given. */
import { titleOfPath } from "../../core/paths.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import { parseTitle } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import { scoreVerdict } from "../steps/editor-score.ts";
import type { Outcome } from "../outcome.ts";
import { submit } from "../pipeline.ts";
import { planRestore, planUndelete, planUndo } from "./revert-plans.ts";
import { planRollback } from "./rollback-plan.ts";
import type { Traced, Write } from "../write.ts";

export interface Revert {
  title: string;
  revision: string;
  summary?: string | undefined;
}

/** A saved outcome carries the page's title if that is not the one given. */
export type Reverted = Outcome & { title?: string };

async function revert(
  visit: Visit,
  write: Pick<Write, "action" | "right" | "throttle" | "title" | "summary">,
  plan: (title: string) => Promise<Traced | Refusal>,
): Promise<Reverted> {
  const asked = parseTitle(write.title);
  if (isRefusal(asked)) return asked;
  let title = asked;
  const outcome = await submit(visit, {
    ...write,
    title: asked,
    pages: [],
    paths: [],
    async prepare() {
      const traced = await plan(asked);
      if (isRefusal(traced)) return traced;
      title = titleOfPath(visit.settings.site.pagesFolder, traced.files[0]?.path ?? "") ?? asked;
      return traced;
    },
  });
  return outcome.status === "saved" && title !== asked ? { ...outcome, title } : outcome;
}

/** Makes an old revision the page's text. Without a revision, it undeletes the page. */
export function restorePage(
  visit: Visit,
  input: Omit<Revert, "revision"> & { revision?: string | undefined },
): Promise<Reverted> {
  const { title, revision } = input;
  const summary =
    input.summary || (revision ? `Restored revision ${revision.slice(0, 7)}` : "Undeleted");
  return revert(
    visit,
    { action: "restore", right: "edit", throttle: "edit", title, summary },
    (asked) => (revision ? planRestore(visit, asked, revision) : planUndelete(visit, asked)),
  );
}

/** Takes back one edit or move, and keeps what came after it. */
export function undoEdit(visit: Visit, input: Revert): Promise<Reverted> {
  const { title, revision } = input;
  const summary = input.summary || `Undid revision ${revision.slice(0, 7)}`;
  return revert(
    visit,
    { action: "undo", right: "edit", throttle: "edit", title, summary },
    (asked) => planUndo(visit, asked, revision),
  );
}

/** Takes back an editor's last run on a page. Refused if someone else has edited it since. */
export async function rollbackPage(
  visit: Visit,
  input: { title: string; editor: string; summary?: string | undefined },
): Promise<Reverted> {
  const { title, editor } = input;
  const summary = input.summary || `Rolled back the edits of ${editor}`;
  const outcome = await revert(
    visit,
    { action: "rollback", right: "rollback", throttle: "rollback", title, summary },
    (asked) => planRollback(visit, asked, editor),
  );
  if (outcome.status === "saved")
    await scoreVerdict(visit, editor, "rolled-back", outcome.title ?? title);
  return outcome;
}
