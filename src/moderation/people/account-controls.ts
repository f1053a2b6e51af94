import { z } from "zod";
import { DAY } from "../../core/clock.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { GRANTED_GROUPS, updateAccount, type Account } from "../../accounts/account.ts";
import { nameSchema } from "../../accounts/name.ts";
import { createAccount, storeGroups } from "../../accounts/registry.ts";
import { resetLink } from "../../accounts/reset-link.ts";
import { disableAccount } from "../../accounts/sanctions.ts";
import { clearLedger } from "../../defences/vandal/ledger.ts";
import { admit, findAccount, findSubordinate, logAction, namedSchema } from "./authority.ts";
import { describePerson, type Person } from "./people.ts";

/** Longer than a mailed link, because someone has to pass it on. */
const LINK_LIFETIME = 3 * DAY;

const groupsSchema = z
  .array(z.enum(GRANTED_GROUPS, `Use ${GRANTED_GROUPS.join(", ")}. The other groups are earned.`))
  .transform((groups) => GRANTED_GROUPS.filter((group) => groups.includes(group)));

export interface ResetLink {
  name: string;
  link: string;
  expires: number;
}

async function linkFor({ backend }: Visit, account: Account, site: URL): Promise<ResetLink> {
  const expires = backend.db.clock() + LINK_LIFETIME;
  return { name: account.name, link: await resetLink(backend, site, account, expires), expires };
}

/** Replaces the account's granted groups. */
export async function setGroups(visit: Visit, input: unknown): Promise<Person | Refusal> {
  const wanted = admit(visit, "groups", namedSchema.extend({ groups: groupsSchema }), input);
  if (isRefusal(wanted)) return wanted;
  const account = await findAccount(visit, wanted.name);
  if (isRefusal(account)) return account;
  const { groups } = wanted;
  await storeGroups(visit.backend.db, account.name, groups);
  const details = { target: account.name, from: account.groups.join(", "), to: groups.join(", ") };
  await logAction(visit, "set-groups", { details });
  return describePerson(visit, { ...account, groups });
}

/** A disabled account cannot sign in, and its sessions and tokens stop. */
export async function setDisabled(visit: Visit, input: unknown): Promise<Person | Refusal> {
  const wanted = admit(visit, "block", namedSchema.extend({ disabled: z.boolean() }), input);
  if (isRefusal(wanted)) return wanted;
  const account = await findSubordinate(visit, wanted.name);
  if (isRefusal(account)) return account;
  const { name } = account;
  if (name === visit.editor.name) return refuse("forbidden", "You cannot disable yourself.");
  const { db } = visit.backend;
  const { disabled } = wanted;
  if (disabled) await disableAccount(db, name);
  else await Promise.all([updateAccount(db, name, { disabled }), clearLedger(db, name)]);
  await logAction(visit, disabled ? "disable" : "enable", { details: { target: name } });
  return describePerson(visit, { ...account, disabled });
}

/** For admins only: whoever has the link has the account, with its email and its groups. */
export async function issueResetLink(
  visit: Visit,
  input: unknown,
  site: URL,
): Promise<ResetLink | Refusal> {
  const wanted = admit(visit, "groups", namedSchema, input);
  if (isRefusal(wanted)) return wanted;
  const account = await findAccount(visit, wanted.name);
  if (isRefusal(account)) return account;
  if (account.disabled) return refuse("invalid-request", `Enable ${account.name} first.`);
  await logAction(visit, "issue-reset-link", { details: { target: account.name } });
  return linkFor(visit, account, site);
}

/** For a bot, or a person while sign-up is off. The account has no password until the link is used. */
export async function addPerson(
  visit: Visit,
  input: unknown,
  site: URL,
): Promise<ResetLink | Refusal> {
  const schema = z.strictObject({ name: nameSchema, groups: groupsSchema.default([]) });
  const wanted = admit(visit, "groups", schema, input);
  if (isRefusal(wanted)) return wanted;
  const account = await createAccount(visit.backend.db, wanted);
  if (isRefusal(account)) return account;
  const details = { target: account.name, groups: account.groups.join(", ") };
  await logAction(visit, "add-account", { details });
  return linkFor(visit, account, site);
}
