import { titleOfPath } from "../../core/paths.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Examination } from "../../defences/vandal/assess.ts";
import { textOf, type Draft } from "../draft.ts";
import type { Merge } from "../steps/merge-step.ts";
import type { PublishedEdit } from "./published-edits.ts";
import { traceOfEdit, traceOfMove } from "./trace.ts";

/** A write that passed the pipeline's checks. */
export interface Written {
  draft: Draft;
  merge: Merge;
  /** Null if the model did not read it. */
  assessment: Examination | null;
}

const MOST_SITES = 20;

/** Reasons quote the edit, and a record keeps none of its text. */
function withoutQuotes(reason: string): string {
  return reason
    .replace(/: “[^]*”$/, "")
    .replace(/^Links to “[^”]*”/, "Links to a site")
    .replace(/“[^”]*”(?:, “[^”]*”)*/g, "…");
}

export function recordOf(
  { backend, settings }: Visit,
  { draft, merge, assessment }: Written,
  revision: string | null,
): PublishedEdit {
  const [file] = merge.files;
  const title = titleOfPath(settings.site.pagesFolder, file?.path ?? "") ?? draft.title;
  return {
    id: draft.id,
    revision,
    time: backend.db.clock(),
    action: draft.action,
    title,
    editor: draft.author,
    before: file?.current?.blob ?? null,
    probability: assessment && Number(assessment.probability.toFixed(3)),
    doubted: (assessment?.probability ?? 0) > settings.vandal.holdThreshold,
    reasons: assessment?.reasons.map(withoutQuotes) ?? [],
    sites: assessment?.sites.slice(0, MOST_SITES) ?? [],
    trace:
      draft.action === "move"
        ? traceOfMove(title)
        : traceOfEdit(file?.before ?? null, textOf(file?.after ?? null)),
    lesson: assessment?.lesson ?? null,
    verdict: null,
    source: null,
  };
}
