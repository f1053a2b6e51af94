/** Makes accounts and finds them. Each of these indexes lasts as long as the accounts do. */
import type { Refusal } from "../core/refusal.ts";
import { readFields, type Database } from "../storage/database.ts";
import {
  flatten,
  newStamp,
  readAccount,
  updateAccount,
  type Account,
  type AccountFields,
  type GrantedGroup,
} from "./account.ts";
import { accountKey } from "./new-account.ts";
import { refuseField } from "../core/input.ts";
import { isPseudonym, spellPseudonym } from "./pseudonym.ts";

const BY_AGE = "accounts:by-age";
const BY_SHAPE = "accounts:by-shape";
const BY_EMAIL = "accounts:by-email";
const BY_GITHUB_ID = "accounts:by-github-id";
const WITH_GROUPS = "accounts:with-groups";

// One script, so that of two parallel sign-ups under look-alike names exactly one wins.
const CREATE = `
local name, created, githubId, shapes = ARGV[1], ARGV[2], ARGV[3], tonumber(ARGV[4])
local rival = redis.call("HGET", KEYS[1], "name")
if githubId ~= "" then rival = rival or redis.call("HGET", KEYS[4], githubId) end
for index = 5, 4 + shapes do rival = rival or redis.call("HGET", KEYS[2], ARGV[index]) end
if rival then return rival end
for index = 5, 4 + shapes do redis.call("HSET", KEYS[2], ARGV[index], name) end
if githubId ~= "" then redis.call("HSET", KEYS[4], githubId, name) end
redis.call("ZADD", KEYS[3], created, name)
redis.call("HSET", KEYS[1], unpack(ARGV, 5 + shapes))
return ""`;

/** The table of look-alike letters is large, and only signing up needs it. */
async function shapesOf(name: string): Promise<string[]> {
  return (await import("./look-alikes.ts")).shapesOf(name);
}

function refuseTaken(rival: string): Refusal {
  return refuseField("name", `That is taken by, or looks too much like, the account "${rival}".`);
}

/** A cheap early answer for a form. `createAccount` has the last word. */
export async function checkNameFree(db: Database, name: string): Promise<Refusal | null> {
  const rival = (await readFields(db, BY_SHAPE, await shapesOf(name))).find(Boolean);
  return rival ? refuseTaken(rival) : null;
}

export async function createAccount(
  db: Database,
  given: Pick<AccountFields, "name"> &
    Partial<Pick<AccountFields, "passwordHash" | "githubId" | "groups">>,
): Promise<Account | Refusal> {
  const blank = { passwordHash: "", githubId: "", groups: [], email: "", emailConfirmed: false };
  const fresh = { created: db.clock(), stamp: newStamp(), edits: 0, disabled: false };
  const fields: AccountFields = { ...blank, ...fresh, ...given };
  const { name, created, githubId, groups } = fields;
  const shapes = await shapesOf(name);
  const keys = [accountKey(name), BY_SHAPE, BY_AGE, BY_GITHUB_ID].map((key) => db.key(key));
  const header = [name, String(created), githubId, String(shapes.length)];
  const rival = await db.redis.eval(CREATE, keys, [...header, ...shapes, ...flatten(fields)]);
  if (typeof rival === "string" && rival !== "") return refuseTaken(rival);
  if (groups.length > 0) await db.redis.sadd(db.key(WITH_GROUPS), name);
  return { ...fields, tokens: [] };
}

export async function storeGroups(
  db: Database,
  name: string,
  groups: GrantedGroup[],
): Promise<void> {
  const index = db.key(WITH_GROUPS);
  await Promise.all([
    updateAccount(db, name, { groups }),
    groups.length > 0 ? db.redis.sadd(index, name) : db.redis.srem(index, name),
  ]);
}

/** An email leads to the first account that named it, until another one confirms it. */
export async function storeEmail(
  db: Database,
  account: Account,
  email: string,
  emailConfirmed: boolean,
): Promise<Account> {
  const index = db.key(BY_EMAIL);
  const [before, after] = [account.email.toLowerCase(), email.toLowerCase()];
  if (before && before !== after && (await db.redis.hget(index, before)) === account.name) {
    await db.redis.hdel(index, before);
  }
  await updateAccount(db, account.name, { email, emailConfirmed });
  if (emailConfirmed) await db.redis.hset(index, { [after]: account.name });
  else if (after) await db.redis.hsetnx(index, after, account.name);
  return { ...account, email, emailConfirmed };
}

async function lookUp(db: Database, index: string, field: string): Promise<Account | null> {
  const name = await db.redis.hget<string>(db.key(index), field);
  return name ? readAccount(db, name) : null;
}

export function accountByEmail(db: Database, email: string): Promise<Account | null> {
  return lookUp(db, BY_EMAIL, email.toLowerCase());
}

export function accountByGitHubId(db: Database, id: string): Promise<Account | null> {
  return lookUp(db, BY_GITHUB_ID, id);
}

/** An editor's name as git has it. One that is no account's or pseudonym may be an outside author's. */
export async function storedName(db: Database, typed: string): Promise<string> {
  const name = typed.toWellFormed().trim();
  return isPseudonym(name) ? spellPseudonym(name) : ((await readAccount(db, name))?.name ?? name);
}

/** Newest first. */
export function allNames(db: Database): Promise<string[]> {
  return db.redis.zrange<string[]>(db.key(BY_AGE), 0, -1, { rev: true });
}

export async function accountsIn(db: Database, group: GrantedGroup): Promise<Account[]> {
  const names = await db.redis.smembers(db.key(WITH_GROUPS));
  const accounts = await Promise.all(names.map((name) => readAccount(db, name)));
  return accounts.filter((account) => account !== null).filter((a) => a.groups.includes(group));
}
