/** Web-standard and without zod, because the edge imports it. */
import { DAY } from "../core/clock.ts";
import { fold } from "../core/title.ts";
import type { AccountSettings } from "../settings/sections/accounts.ts";
import { readFields, type Database } from "../storage/database.ts";
import { fieldOf } from "./block-target.ts";
import { findBlocks } from "./blocks.ts";

export type Seasoning = Pick<AccountSettings, "autoconfirmDays" | "autoconfirmEdits">;

/** One hash for each account, tokens included. It lasts: git credits edits to the name for good. */
export function accountKey(name: string): string {
  return `account:${fold(name.trim())}`;
}

/** A group given by an admin vouches for the account, however young it is. */
export function isEstablished(
  { autoconfirmDays, autoconfirmEdits }: Seasoning,
  account: { created: number; edits: number; groups: string[] },
  now: number,
): boolean {
  const isOld = now - account.created >= autoconfirmDays * DAY;
  return account.groups.length > 0 || (isOld && account.edits >= autoconfirmEdits);
}

/** Also true for an account that is disabled or gone. Two commands in one round trip. */
export async function isNewOrBlocked(
  db: Database,
  name: string,
  seasoning: Seasoning,
): Promise<boolean> {
  const [[created, edits, groups, disabled], blocks] = await Promise.all([
    readFields(db, accountKey(name), ["created", "edits", "groups", "disabled"]),
    findBlocks(db, [fieldOf(name)]),
  ]);
  if (!created || disabled === "true" || blocks.length > 0) return true;
  const account = {
    created: Number(created),
    edits: Number(edits),
    groups: groups ? groups.split(",") : [],
  };
  return !isEstablished(seasoning, account, db.clock());
}
