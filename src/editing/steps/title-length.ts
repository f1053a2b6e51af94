import { refuse, type Refusal } from "../../core/refusal.ts";
import { encodeTitle } from "../../core/title.ts";
import type { CatalogEntry } from "../../storage/catalog.ts";
import type { Action, FileDraft } from "../draft.ts";

/**
 * Servers commonly refuse a request line of over 8 KB. A path of half that still fits when it is
 * encoded a second time, as in the address that leads back from signing in.
 */
const LONGEST_ADDRESS = 4000;
const NAMING: Action[] = ["edit", "move", "upload"];

/** Only a new file is refused, so a page that has such a title can still be read and moved. */
export function checkNewPaths(
  action: Action,
  files: FileDraft[],
  existing: (CatalogEntry | null)[],
): Refusal | null {
  if (!NAMING.includes(action)) return null;
  const added = files.filter(({ path }) => !existing.some((entry) => entry?.path === path));
  const length = Math.max(0, ...added.map(({ path }) => encodeTitle(path).length));
  if (length <= LONGEST_ADDRESS) return null;
  return refuse(
    "invalid-title",
    `This title is too long. Its web address would take ${length} characters, and ${LONGEST_ADDRESS} is the most. Choose a shorter one.`,
  );
}
