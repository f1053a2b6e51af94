import { byteLength } from "../../core/limits.ts";
import type { Measures } from "../../storage/commit-message.ts";
import { textOf, type Action, type Draft } from "../draft.ts";
import { addedLinks } from "./link-step.ts";
import type { Merge } from "./merge-step.ts";

const MAY_ADD_LINKS: Action[] = ["edit", "restore", "undo", "rollback"];

/** A move only seems to empty one page and fill another, and an upload's old size is not at hand. */
export function measureChange({ action, moves }: Draft, merge: Merge): Partial<Measures> {
  const { files } = merge;
  if (action === "move" || moves?.length || files.some(({ path }) => path.startsWith("files/")))
    return {};
  return {
    sizeChanges: files.map(
      ({ before, after }) => byteLength(textOf(after) ?? "") - byteLength(before ?? ""),
    ),
    addedLinks: MAY_ADD_LINKS.includes(action) ? addedLinks(merge).length : 0,
  };
}
