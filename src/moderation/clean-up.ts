import { block } from "./people/blocking.ts";
import { storedName } from "../accounts/registry.ts";
import { requireRight } from "../accounts/rights.ts";
import { isRefusal, refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../accounts/visit.ts";
import {
  buildPlan,
  type CleanUpPlan,
  type CleanUpScope,
} from "../editing/operations/clean-up-plan.ts";
import { submit } from "../editing/pipeline.ts";
import { rejectHeld } from "./review/review.ts";
import { scoreVerdict } from "../editing/steps/editor-score.ts";

export interface CleanUp extends CleanUpScope {
  reason?: string | undefined;
  /** True by default. */
  block?: boolean | undefined;
  /** How long the block lasts; it has no end by default. */
  hours?: number | undefined;
}

export interface CleanedUp {
  /** The one commit; null when nothing was left to undo. */
  revision: string | null;
  /** The pull request that holds the commit, on a site that publishes in that way. */
  url?: string;
  undone: string[];
  /** Pages to check by hand: others have built on the editor's text, or they are protected. */
  incomplete: string[];
  rejected: number;
  blocked: boolean;
  next: string | null;
}

/** What `cleanUp` would change, without changing it. */
export async function planCleanUp(
  visit: Visit,
  scope: CleanUpScope,
): Promise<CleanUpPlan | Refusal> {
  const denied = requireRight(visit.editor, "rollback");
  if (denied) return denied;
  const editor = await storedName(visit.backend.db, scope.editor);
  return editor
    ? buildPlan(visit, { ...scope, editor })
    : refuse("invalid-request", "Name the editor to clean up after.");
}

/** Blocks an editor, rejects their held edits and undoes the published ones in one commit. */
export async function cleanUp(visit: Visit, input: CleanUp): Promise<CleanedUp | Refusal> {
  const { from, reason = "", hours, block: blocked = true } = input;
  const denied = requireRight(visit.editor, "rollback") ?? requireRight(visit.editor, "review");
  if (denied) return denied;
  const editor = await storedName(visit.backend.db, input.editor);
  // The block comes first, so that nothing new arrives behind the clean-up.
  const blocking = blocked ? await block(visit, { target: editor, reason, hours }) : null;
  if (isRefusal(blocking)) return blocking;
  const rejection = await rejectHeld(visit, { editor, reason });
  if (isRefusal(rejection)) return rejection;

  const { files, moves, next } = await buildPlan(visit, { editor, from });
  const changed = files.filter((file) => file.changed);
  const undone = changed.map(({ title }) => title);
  const incomplete = files.filter(({ complete }) => !complete).map(({ title }) => title);
  const result = { revision: null, undone, incomplete, ...rejection, blocked, next };
  if (changed.length === 0) return result;

  const outcome = await submit(visit, {
    action: "clean-up",
    right: "rollback",
    throttle: "rollback",
    title: editor,
    pages: undone,
    summary: reason,
    paths: changed.map(({ path }) => path),
    prepare: async () => ({
      title: editor,
      files: changed.map(({ path, base, content }) => ({ path, base, content })),
      moves,
    }),
  });
  if (isRefusal(outcome)) return outcome;
  await Promise.all(
    undone.slice(0, 10).map((title) => scoreVerdict(visit, editor, "rolled-back", title)),
  );
  if (outcome.status === "proposed") return { ...result, url: outcome.url };
  return { ...result, revision: outcome.status === "saved" ? outcome.revision : null };
}
