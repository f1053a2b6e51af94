/** Holds an edit that waited to the rules in force now, as if its author had just sent it. */
import { readAccount } from "../accounts/account.ts";
import { fieldOf, fieldsCovering } from "../accounts/block-target.ts";
import { findBlocks, type Block } from "../accounts/blocks.ts";
import { groupsOf, rightsOf } from "../accounts/groups.ts";
import { findProtections, refuseProtected } from "../accounts/protection.ts";
import { OWNER_NAME } from "../accounts/session.ts";
import { isTrusted, type Editor, type Group } from "../core/editor.ts";
import { titleOfPath } from "../core/paths.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import type { Visit } from "../core/visit.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import type { Draft } from "./draft.ts";
import { checkAddedLinks, checkSources, linkFilterFor, type LinksPassed } from "./link-step.ts";
import type { Merge } from "./merge-step.ts";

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

function blocksOn({ backend, editor }: Visit): Promise<Block[]> {
  const ranges = editor.address && !isTrusted(editor) ? fieldsCovering(editor.address) : [];
  return findBlocks(backend.db, [fieldOf(editor.name), ...ranges]);
}

/** Blocks, protections and lists. */
export async function recheck(
  author: Visit,
  draft: Draft,
  merge: Merge,
  { approved = false } = {},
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
  if (blocks.some(({ by }) => !approved || by !== "Vandal score")) return BLOCKED;
  return (
    refuseProtected(editor, protections) ??
    checkSources(author, { action: draft.action, paths }) ??
    checkAddedLinks(author, filter, draft, merge, { waited: true })
  );
}

export async function recheckOnApproval(
  { backend, settings }: Visit,
  draft: Draft,
  merge: Merge,
): Promise<Refusal | LinksPassed> {
  return recheck(await visitOfAuthor(backend, settings, draft), draft, merge, { approved: true });
}
