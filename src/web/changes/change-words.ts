import { counted } from "../../core/counted.ts";
import type { Change } from "../../wiki/history.ts";

const DONE: Record<string, string> = {
  move: "moved",
  delete: "deleted",
  restore: "restored",
  undo: "undone",
  rollback: "rolled back",
  "clean-up": "cleaned up",
  "remove-links": "links removed",
  upload: "uploaded",
};

/** A word for anything but a plain edit. */
export function actionWord({ action }: Change): string | null {
  if (action === null) return "from git";
  return Object.hasOwn(DONE, action) ? (DONE[action] ?? null) : null;
}

export function describeSizeChange(bytes: number): string {
  const sign = bytes < 0 ? "−" : bytes > 0 ? "+" : "";
  return sign + counted(Math.abs(bytes), "byte");
}

/** A move names the old title too, but is about the new one, which comes first. */
export function subjectsOf({ action, titles, files }: Change): {
  titles: string[];
  files: string[];
} {
  return { titles: action === "move" ? titles.slice(0, 1) : titles, files };
}
