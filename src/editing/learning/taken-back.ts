/**
 * Finds the recorded edits that a commit takes back. It goes by the page's text, so that undo,
 * rollback, restore, clean-up, deletion and a revert by hand need no code of their own.
 */
import { blobId } from "../../storage/blob-id.ts";
import type { Action } from "../draft.ts";
import type { PublishedEdit } from "./published-edits.ts";
import { pageLines, standsIn } from "./trace.ts";

export interface ChangedPage {
  path: string;
  title: string;
  before: string | null;
  after: string | null;
}

export interface Effects {
  undone: PublishedEdit[];
  /** Edits that were judged bad, and that this commit brings back. */
  restored: PublishedEdit[];
  /** Edits whose page now has another title. */
  moved: { edit: PublishedEdit; title: string }[];
}

/** These name the edits to take back, so they overrule an earlier verdict of good. */
const AIMED: Action[] = ["undo", "rollback", "clean-up"];

/** The edits since the page last had the very text that it has now. */
function sinceSameText(edits: PublishedEdit[], after: string): PublishedEdit[] {
  const blob = blobId(new TextEncoder().encode(after));
  const first = edits.findLastIndex(({ before }) => before === blob);
  return first < 0 ? [] : edits.slice(first);
}

/** Whether an edit that is no longer in its page was taken out on purpose, and not just written over. */
function blames(
  action: Action,
  { after }: ChangedPage,
  edits: PublishedEdit[],
): (edit: PublishedEdit, stoodUntilNow: boolean) => boolean {
  const run = after === null ? [] : sinceSameText(edits, after);
  const creation = edits.findLast((edit) => edit.before === null && edit.action === "edit");
  const text = after?.toLowerCase() ?? "";
  return (edit, stoodUntilNow) => {
    if (AIMED.includes(action) && stoodUntilNow) return true;
    if (edit.verdict === "good") return false;
    if (run.includes(edit)) return edit.verdict === null || stoodUntilNow;
    // A page is deleted for many reasons, so only a newcomer who has just made it is blamed.
    if (after === null) return creation?.verdict !== "good" && edit.editor === creation?.editor;
    if (!stoodUntilNow) return false;
    const lostItsSites = edit.sites.length > 0 && !edit.sites.some((site) => text.includes(site));
    return action === "restore" || (action === "edit" && lostItsSites);
  };
}

/** `editsOf` gives a page's records, oldest first. */
export function effectsOf(
  action: Action,
  pages: ChangedPage[],
  editsOf: (title: string) => PublishedEdit[],
): Effects {
  const read = pages.map((page) => ({
    page,
    was: pageLines(page.title, page.before),
    is: pageLines(page.title, page.after),
  }));
  const arrivals = read.filter(({ was }) => !was || was.isRedirect);
  const effects: Effects = { undone: [], restored: [], moved: [] };
  for (const { page, was, is } of read) {
    const edits = editsOf(page.title);
    const isBlamed = blames(action, page, edits);
    for (const edit of edits) {
      const stood = standsIn(was, edit.trace);
      if (standsIn(is, edit.trace)) {
        const isRevert = action === "restore" || AIMED.includes(action);
        if (isRevert && !stood && edit.verdict === "bad") effects.restored.push(edit);
        continue;
      }
      const hasLeft = !is || is.isRedirect;
      const home = arrivals.find((other) => other.page !== page && standsIn(other.is, edit.trace));
      if (hasLeft && home) effects.moved.push({ edit, title: home.page.title });
      else if (action !== "move" && isBlamed(edit, stood)) effects.undone.push(edit);
    }
  }
  return effects;
}
