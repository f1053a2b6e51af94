/** What the save pipeline does to accounts. Nothing here checks a right. */
import type { Database } from "../storage/database.ts";
import { newStamp, updateAccount } from "./account.ts";
import { accountKey } from "./new-account.ts";
import { isPseudonym } from "./pseudonym.ts";
import { OWNER_NAME } from "./session.ts";

export { addBlock } from "./blocks.ts";

const COUNT_EDIT = `
if redis.call("EXISTS", KEYS[1]) == 0 then return 0 end
return redis.call("HINCRBY", KEYS[1], "edits", 1)`;

/** Counts towards autoconfirmation. Does nothing for a name that is no account's. */
export async function countPublishedEdit(db: Database, name: string): Promise<void> {
  if (isPseudonym(name) || name === OWNER_NAME) return;
  await db.redis.eval(COUNT_EDIT, [db.key(accountKey(name))], []);
}

export async function signOutEverywhere(db: Database, name: string): Promise<void> {
  await updateAccount(db, name, { stamp: newStamp() });
}

export async function disableAccount(
  db: Database,
  name: string,
  { byScore = false } = {},
): Promise<void> {
  await updateAccount(db, name, { disabled: true, disabledByScore: byScore, stamp: newStamp() });
}
