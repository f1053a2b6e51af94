import { unixNewlines } from "../../core/decode-text.ts";
import type { Visit } from "../../accounts/visit.ts";
import { MissingBlob } from "../../storage/catalog-blobs.ts";
import { blobAt } from "../steps/base-revision.ts";
import { withLineEndsOf } from "./line-ends.ts";
import { refuseConflict } from "../steps/merge-step.ts";
import type { Outcome } from "../outcome.ts";
import { writePage } from "./page-write.ts";
import { checkPageText } from "../write.ts";

export interface PageEdit {
  title: string;
  text: string;
  summary?: string | undefined;
  /** Null for a new page. */
  baseRevision: string | null;
  /** Keep the text's line ends. By default it takes the page's own, as a form cannot send them. */
  exact?: boolean;
}

export async function savePage(visit: Visit, edit: PageEdit): Promise<Outcome> {
  const { backend } = visit;
  const { baseRevision, summary = "", exact = false } = edit;
  const typed = (exact ? edit.text : unixNewlines(edit.text)).toWellFormed();
  const invalid = checkPageText(typed);
  if (invalid) return invalid;

  const withPageLineEnds = async (base: string): Promise<string> => {
    const old = await backend.catalog.text(base).catch((error: unknown) => {
      if (error instanceof MissingBlob) return "";
      throw error;
    });
    const text = withLineEndsOf(old, typed);
    return checkPageText(text) ? typed : text;
  };

  return writePage(visit, {
    action: "edit",
    right: "edit",
    throttle: "edit",
    title: edit.title,
    summary,
    baseRevision,
    async change({ title, path, entry }) {
      if (baseRevision === null) return { base: null, content: typed };
      const base = await blobAt(backend, path, baseRevision, entry);
      if (base === null) return refuseConflict(backend, title, entry);
      return { base, content: exact ? typed : await withPageLineEnds(base) };
    },
  });
}
