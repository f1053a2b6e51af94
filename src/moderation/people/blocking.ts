import { z } from "zod";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { updateAutoblock } from "../../accounts/autoblock.ts";
import { isTooWide, kindOf } from "../../accounts/block-target.ts";
import { addBlock, allBlocks, deleteBlock, type Block } from "../../accounts/blocks.ts";
import { refuseField } from "../../core/input.ts";
import { givenNameSchema } from "../../accounts/name.ts";
import { spellPseudonym } from "../../accounts/pseudonym.ts";
import { requireRight } from "../../accounts/rights.ts";
import { clearLedger } from "../../defences/vandal/ledger.ts";
import { admit, findSubordinate, logAction } from "./authority.ts";
import { expiryAfter, termFields } from "./term.ts";

const targetSchema = z.object({ target: givenNameSchema });
// Strict, or a misspelt `hours` would make a block with no end.
const blockSchema = z.strictObject({
  ...targetSchema.shape,
  ...termFields,
  autoblock: z.boolean().default(true),
});

/** The target as it is stored, if it exists and this editor may act on it. */
async function resolveTarget(visit: Visit, target: string): Promise<string | Refusal> {
  const kind = kindOf(target);
  if (kind === "range" && isTooWide(target)) {
    return refuseField("target", "The widest block is a /8 for IPv4 and a /16 for IPv6.");
  }
  if (kind === "pseudonym") return spellPseudonym(target);
  if (kind !== "account") return target;
  const account = await findSubordinate(visit, target);
  if (!isRefusal(account)) return account.name;
  if (account.code !== "not-found") return account;
  return refuseField(
    "target",
    `"${target}" is not an account, a pseudonym, an address or a range.`,
  );
}

export async function listBlocks(visit: Visit): Promise<{ blocks: Block[] } | Refusal> {
  return requireRight(visit.editor, "block") ?? { blocks: await allBlocks(visit.backend.db) };
}

export async function block(visit: Visit, input: unknown): Promise<Block | Refusal> {
  const wanted = admit(visit, "block", blockSchema, input);
  if (isRefusal(wanted)) return wanted;
  const target = await resolveTarget(visit, wanted.target);
  if (isRefusal(target)) return target;
  const by = visit.editor.name;
  if (target === by) return refuse("forbidden", "You cannot block yourself.");

  const { db } = visit.backend;
  const { reason, hours } = wanted;
  const isAccount = kindOf(target) === "account";
  const made = await addBlock(db, {
    target,
    reason,
    by,
    expires: expiryAfter(hours, db.clock()),
    ...(isAccount && wanted.autoblock && { autoblock: true }),
  });
  if (isAccount) await updateAutoblock(db, target);
  await logAction(visit, "block", { details: { target, reason, hours: hours ?? "no end" } });
  return made;
}

export async function unblock(visit: Visit, input: unknown): Promise<{ target: string } | Refusal> {
  const wanted = admit(visit, "block", targetSchema, input);
  if (isRefusal(wanted)) return wanted;
  const target = await resolveTarget(visit, wanted.target);
  if (isRefusal(target)) return target;
  if (!(await deleteBlock(visit.backend.db, target))) {
    return refuse("not-found", `There is no block on "${target}".`);
  }
  if (kindOf(target) === "account") await updateAutoblock(visit.backend.db, target);
  // Or the score that earned the block would earn another at the next edit.
  await clearLedger(visit.backend.db, target);
  await logAction(visit, "unblock", { details: { target } });
  return { target };
}
