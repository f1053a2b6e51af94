/** Holds an edit that waited to the rules in force now, as if its author had just sent it. */
import { readAccount } from "../../accounts/account.ts";
import { autoblockField } from "../../accounts/autoblock.ts";
import { fieldOf, fieldsCovering } from "../../accounts/block-target.ts";
import { findBlocks, type Block } from "../../accounts/blocks.ts";
import { groupsOf, rightsOf } from "../../accounts/groups.ts";
import { findProtections, refuseProtected } from "../../accounts/protection.ts";
import { OWNER_NAME } from "../../accounts/session.ts";
import { isTrusted, type Editor, type Group } from "../../core/editor.ts";
import { titleOfPath } from "../../core/paths.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import type { Draft } from "../draft.ts";
import { addReasons, readHeld } from "./held-edits.ts";
import { checkSources, linkFilterFor, type LinksPassed } from "../steps/link-step.ts";
import type { Merge } from "../steps/merge-step.ts";
import { checkContent, refuseRisks, unseenRisks } from "../steps/site-step.ts";

// Moderators read this, so it names neither the block's target nor its reason.
const BLOCKED = refuse("blocked", "Its author, or the network that it was sent from, is blocked.");

/** The author with the groups that they have now. A disabled account has no rights. */
export async function visitOfAuthor(
  backend: Backend,
  settings: Settings,
  { author: name, anonymous, sender }: Draft,
): Promise<Visit> {
  const kind = anonymous ? "anonymous" : name === OWNER_NAME ? "owner" : "account";
  const account = kind === "account" ? await readAccount(backend.db, name) : null;
  const usual: Record<Editor["kind"], Group[]> = {
    anonymous: ["anonymous"],
    account: ["newbie"],
    owner: ["autoconfirmed", "admin"],
  };
  const groups = account
    ? groupsOf(settings.accounts, account, backend.db.clock())
    : (sender?.groups ?? usual[kind]);
  const rights = account?.disabled ? [] : rightsOf(settings.accounts, groups);
  const address = sender?.address ?? "";
  return { backend, settings, editor: { kind, name, address, groups, rights } };
}

function blocksOn(author: Visit): Promise<Block[]> {
  const { backend, editor } = author;
  const ranges =
    editor.address && !isTrusted(editor)
      ? [...fieldsCovering(editor.address), autoblockField(author)]
      : [];
  return findBlocks(backend.db, [fieldOf(editor.name), ...ranges]);
}

/**
 * Blocks, protections, lists and the site's checks. On approval, `shown` holds the reasons that the
 * moderator has read.
 * To approve an edit that is in review because of a block or protection is to overrule that one.
 */
export async function recheck(
  author: Visit,
  draft: Draft,
  merge: Merge,
  shown?: string[],
): Promise<Refusal | LinksPassed> {
  const { backend, settings, editor } = author;
  const paths = merge.files.map(({ path }) => path);
  const titles = paths.map((path) => titleOfPath(settings.site.pagesFolder, path) ?? path);
  const [blocks, protections, filter] = await Promise.all([
    blocksOn(author),
    findProtections(backend.db, titles),
    linkFilterFor(author, draft.action),
  ]);
  // The score's block is a guess about such edits, and the moderator has just judged this one.
  const isBlocked = blocks.some(({ by }) => !shown || by !== "Vandal score");
  const bars = [
    isBlocked ? BLOCKED : null,
    ...protections.map((protection) => refuseProtected(editor, [protection])),
  ];
  const checked =
    bars.find((bar) => bar && !shown?.includes(bar.message)) ??
    checkSources(author, { action: draft.action, paths }) ??
    (await checkContent(author, filter, draft, merge, { waited: true }));
  const unseen = isRefusal(checked) ? [] : unseenRisks(checked.risks, shown ?? []);
  if (unseen.length === 0) return checked;
  // The moderator is told now, so their next approval goes through.
  if (shown) await addReasons(backend.db, draft.id, unseen);
  return refuseRisks(unseen);
}

export async function recheckOnApproval(
  { backend, settings }: Visit,
  draft: Draft,
  merge: Merge,
): Promise<Refusal | LinksPassed> {
  const [author, held] = await Promise.all([
    visitOfAuthor(backend, settings, draft),
    readHeld(backend.db, draft.id),
  ]);
  return recheck(author, draft, merge, held?.reasons ?? []);
}
