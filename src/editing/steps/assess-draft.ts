import { isTrusted } from "../../core/editor.ts";
import { titleOfPath } from "../../core/paths.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Settings } from "../../settings/schema.ts";
import { examineEdit, type Examination } from "../../defences/vandal/assess.ts";
import type { Learned } from "../../defences/vandal/learning/state.ts";
import { labelledLinks } from "../../wiki/markdown/links.ts";
import { textOf, type Action, type Content, type Draft } from "../draft.ts";
import { readLearned } from "../learning/stored-state.ts";
import type { Merge } from "./merge-step.ts";
import type { Write } from "../write.ts";

/** What the wiki knows, beside the change itself. */
interface Context {
  learned: Learned | null;
  whitelisted?: string[];
}

const WITHOUT_NEW_TEXT: Action[] = ["upload", "delete", "list", "settings"];

/** What the model makes of a change to a draft's first file, or null if it has nothing to read. */
export function assessChange(
  { site, vandal }: Settings,
  {
    action,
    summary,
    anonymous,
    author,
  }: Pick<Draft, "action" | "summary" | "anonymous" | "author">,
  file: { path: string; before: string | null; after: Content },
  { learned, whitelisted = [] }: Context,
): Examination | null {
  if (vandal.mode === "off" || WITHOUT_NEW_TEXT.includes(action)) return null;
  const title = titleOfPath(site.pagesFolder, file.path) ?? file.path;
  const common = { title, summary, anonymous, editor: author };
  const after = textOf(file.after);
  // The text of a moved page is other people's work, so only its new title is judged.
  if (action === "move")
    return examineEdit(vandal, { ...common, before: after, after, moved: true }, learned);
  const { before } = file;
  const links = { before: labelledLinks(before ?? ""), after: labelledLinks(after ?? "") };
  return examineEdit(vandal, { ...common, before, after, links, whitelisted }, learned);
}

/** An approved edit is read too, not to judge it but to learn from it. */
function isAssessed({ settings, editor }: Visit, { approves }: Write): boolean {
  return settings.vandal.mode !== "off" && (approves !== undefined || !isTrusted(editor));
}

/** The pipeline asks for this beside its other first reads, so that it adds no wait. */
export async function learnedFor(visit: Visit, write: Write): Promise<Learned | null> {
  return isAssessed(visit, write) ? readLearned(visit.backend.db) : null;
}

/** Null if the model does not read this write. It changes nothing. */
export function assessDraft(
  visit: Visit,
  { write, draft, merge }: { write: Write; draft: Draft; merge: Merge },
  context: Context,
): Examination | null {
  const [file] = merge.files;
  return file && isAssessed(visit, write)
    ? assessChange(visit.settings, draft, file, context)
    : null;
}
