import type { Change } from "../../wiki/history.ts";

const DONE: Record<string, string> = {
  move: "moved",
  delete: "deleted",
  restore: "restored",
  undo: "undone",
  rollback: "rolled back",
  "clean-up": "cleaned up",
  upload: "uploaded",
};

/** A word for anything but a plain edit. */
export function actionWord({ action }: Change): string | null {
  if (action === null) return "from git";
  return Object.hasOwn(DONE, action) ? (DONE[action] ?? null) : null;
}

/** A move names the old title too, but is about the new one, which comes first. */
export function subjectsOf({ action, titles, files }: Change): {
  titles: string[];
  files: string[];
} {
  return { titles: action === "move" ? titles.slice(0, 1) : titles, files };
}
