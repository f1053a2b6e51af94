import type { Editor } from "../../core/editor.ts";
import { isRefusal } from "../../core/refusal.ts";

/** For choosing which links to show. A page that only reads goes on without knowing who asks. */
export async function editorOf(locals: App.Locals): Promise<Editor | null> {
  const visit = await locals.visit();
  return isRefusal(visit) ? null : visit.editor;
}

/** Whether the reader may see hidden revisions and those of deleted pages. */
export async function seesHidden(locals: App.Locals): Promise<boolean> {
  return (await editorOf(locals))?.rights.includes("delete") ?? false;
}
