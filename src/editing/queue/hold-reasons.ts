import { pagePath, foldPath } from "../../core/paths.ts";
import type { Visit } from "../../accounts/visit.ts";
import { isUnderAttack } from "../../settings/published.ts";
import type { Examination } from "../../defences/vandal/assess.ts";
import { FOOTER_TITLE, SIDEBAR_TITLE } from "../../wiki/article.ts";
import type { Draft } from "../draft.ts";
import { traitsOf, type Traits } from "./waves.ts";

export const HOLD_CAUSES = [
  "model",
  "anonymous",
  "under-attack",
  "conflict",
  "panel",
  "second-opinion",
  "static-site",
] as const;

export interface Hold {
  status: "hold";
  cause: (typeof HOLD_CAUSES)[number];
  probability: number | null;
  reasons: string[];
  traits?: Traits | undefined;
}

export function holdOf(
  assessment: Examination | null,
  cause: Hold["cause"],
  ...reasons: string[]
): Hold {
  return {
    status: "hold",
    cause,
    probability: assessment?.probability ?? null,
    reasons: [...reasons, ...(assessment?.reasons ?? [])],
    traits: assessment ? traitsOf(assessment) : undefined,
  };
}

/** The sidebar or footer, under any spelling, if the draft changes one. */
function changedPanel(pagesFolder: string, { files }: Draft): string | undefined {
  const paths = files.map(({ path }) => foldPath(path));
  return [SIDEBAR_TITLE, FOOTER_TITLE].find((title) =>
    paths.includes(foldPath(pagePath(pagesFolder, title))),
  );
}

/** Why an untrusted editor's change must wait for a moderator, or null if it need not. */
export function holdFor(
  { backend, settings, editor }: Visit,
  draft: Draft,
  assessment: Examination | null,
): Hold | null {
  const panel = changedPanel(settings.site.pagesFolder, draft);
  if (panel) return holdOf(assessment, "panel", `${panel} is shown on every page.`);
  if (assessment?.hold && settings.vandal.mode === "enforce") return holdOf(assessment, "model");
  if (isUnderAttack(settings, backend.db.clock()))
    return holdOf(assessment, "under-attack", "The wiki is under attack.");
  if (settings.review.holdAnonymous && editor.kind === "anonymous") {
    return holdOf(assessment, "anonymous", "All anonymous edits are held.");
  }
  return null;
}
