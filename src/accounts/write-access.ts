import { isTrusted, type Right } from "../core/editor.ts";
import type { Refusal } from "../core/refusal.ts";
import type { Visit } from "./visit.ts";
import { autoblockField } from "./autoblock.ts";
import { fieldOf, fieldsCovering } from "./block-target.ts";
import { blockRefusal, findBlocks } from "./blocks.ts";
import { findProtections, refuseProtected } from "./protection.ts";
import { isBlocked, requireRight } from "./rights.ts";

/** `identify` has already looked for a block on the account itself. One command at most. */
export async function checkBlocks(visit: Visit): Promise<Refusal | null> {
  const { backend, editor } = visit;
  if (isBlocked(editor)) return editor.refusal;
  // A range block is aimed at strangers, and must not shut out those who could lift it.
  if (isTrusted(editor)) return null;
  const fields = [fieldOf(editor.name), ...fieldsCovering(editor.address), autoblockField(visit)];
  const [block] = await findBlocks(backend.db, fields);
  return block ? blockRefusal(block) : null;
}

/** The right, then blocks, then the protection of each title. One round trip. */
export async function checkWrite(
  visit: Visit,
  right: Right,
  titles: string[],
): Promise<Refusal | null> {
  const lacking = requireRight(visit.editor, right);
  if (lacking) return lacking;
  const [blocked, protections] = await Promise.all([
    checkBlocks(visit),
    findProtections(visit.backend.db, titles),
  ]);
  return blocked ?? refuseProtected(visit.editor, protections);
}
