import { z } from "zod";
import type { Group } from "../../core/editor.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import { fold } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import {
  GRANTED_GROUPS,
  readAccount,
  type Account,
  type GrantedGroup,
} from "../../accounts/account.ts";
import { fieldOf } from "../../accounts/block-target.ts";
import { findBlocks, type Block } from "../../accounts/blocks.ts";
import { groupsOf } from "../../accounts/groups.ts";
import { accountByEmail, accountsIn, allNames } from "../../accounts/registry.ts";
import { admit, findAccount, mayActOn, namedSchema } from "./authority.ts";

/** An account as a moderator sees it: nothing here can sign anyone in. */
export interface Person {
  name: string;
  created: number;
  edits: number;
  groups: Group[];
  granted: GrantedGroup[];
  disabled: boolean;
  block: Block | null;
  github: boolean;
  /** Null without the `addresses` right, and for an account that has none. */
  email: string | null;
  emailConfirmed: boolean;
  /** Whether the viewer's rank lets them block or disable this account. */
  manageable: boolean;
}

const listSchema = z.object({
  query: z.string().trim().max(254).default(""),
  group: z.enum(["", ...GRANTED_GROUPS]).default(""),
  offset: z.coerce.number().int().min(0).default(0),
  limit: z.coerce.number().int().min(1).max(100).default(25),
});

function personOf({ backend, settings, editor }: Visit, account: Account, blocks: Block[]): Person {
  const { name, created, edits, disabled, emailConfirmed } = account;
  return {
    name,
    created,
    edits,
    groups: groupsOf(settings.accounts, account, backend.db.clock()),
    granted: account.groups,
    disabled,
    block: blocks.find(({ target }) => fieldOf(target) === fieldOf(name)) ?? null,
    github: account.githubId !== "",
    email: (editor.rights.includes("addresses") && account.email) || null,
    emailConfirmed,
    manageable: mayActOn(editor, account),
  };
}

export async function describePerson(visit: Visit, account: Account): Promise<Person> {
  return personOf(visit, account, await findBlocks(visit.backend.db, [fieldOf(account.name)]));
}

async function matchingNames(
  { backend: { db }, editor }: Visit,
  { query, group }: z.infer<typeof listSchema>,
): Promise<string[]> {
  const names = group
    ? (await accountsIn(db, group)).sort((a, b) => b.created - a.created).map(({ name }) => name)
    : await allNames(db);
  if (query.includes("@") && editor.rights.includes("addresses")) {
    const account = await accountByEmail(db, query);
    return names.filter((name) => name === account?.name);
  }
  return names.filter((name) => fold(name).includes(fold(query)));
}

/** Newest first. `query` is part of a name, or a whole email. One command for each person shown. */
export async function listPeople(
  visit: Visit,
  input: unknown,
): Promise<{ people: Person[]; total: number } | Refusal> {
  const wanted = admit(visit, "block", listSchema, input);
  if (isRefusal(wanted)) return wanted;
  const { db } = visit.backend;
  const names = await matchingNames(visit, wanted);
  const shown = names.slice(wanted.offset, wanted.offset + wanted.limit);
  const [accounts, blocks] = await Promise.all([
    Promise.all(shown.map((name) => readAccount(db, name))),
    findBlocks(db, shown.map(fieldOf)),
  ]);
  const people = accounts.flatMap((account) => (account ? [personOf(visit, account, blocks)] : []));
  return { people, total: names.length };
}

export async function showPerson(visit: Visit, input: unknown): Promise<Person | Refusal> {
  const wanted = admit(visit, "block", namedSchema, input);
  if (isRefusal(wanted)) return wanted;
  const account = await findAccount(visit, wanted.name);
  return isRefusal(account) ? account : describePerson(visit, account);
}
