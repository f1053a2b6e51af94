import type { Editor, Right } from "../core/editor.ts";
import { refuse, type Refusal } from "../core/refusal.ts";

/** An account under a block has no rights, and carries the reason for whoever asks for one. */
export interface BlockedEditor extends Editor {
  refusal: Refusal;
}

const WHAT_IT_ALLOWS: Record<Right, string> = {
  edit: "edit pages",
  move: "move pages",
  delete: "delete or undelete pages",
  upload: "upload files",
  purge: "refresh cached pages",
  rollback: "roll back edits",
  review: "review held edits",
  block: "manage people and blocks",
  protect: "protect pages",
  noratelimit: "skip the rate limits",
  sboverride: "skip the link filter",
  spamblacklistlog: "read the log of refused links",
  logs: "read the logs",
  addresses: "see addresses",
  lists: "change the lists",
  groups: "manage groups, reset links and API tokens",
  settings: "see or change the settings",
};

export function isBlocked(editor: Editor): editor is BlockedEditor {
  return "refusal" in editor;
}

export function requireRight(editor: Editor, right: Right): Refusal | null {
  if (editor.rights.includes(right)) return null;
  if (isBlocked(editor)) return editor.refusal;
  const action = WHAT_IT_ALLOWS[right];
  if (editor.kind === "anonymous") return refuse("unauthenticated", `Sign in to ${action}.`);
  const who = editor.groups.includes("newbie") ? "A new account" : "Your account";
  return refuse("forbidden", `${who} cannot ${action}. An admin can give you that right.`);
}
