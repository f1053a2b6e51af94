import type { Group, Right } from "../core/editor.ts";
import { ADMIN_ONLY_RIGHTS, type AccountSettings } from "../settings/sections/accounts.ts";
import type { AccountFields } from "./account.ts";
import { isEstablished } from "./new-account.ts";

const RANKS: Record<Group, number> = {
  anonymous: 0,
  newbie: 1,
  autoconfirmed: 2,
  trusted: 3,
  bot: 3,
  moderator: 4,
  admin: 5,
};

/** Orders groups for page protection, and for who may act on whom. */
export function rankOf(groups: readonly Group[]): number {
  return Math.max(0, ...groups.map((group) => RANKS[group]));
}

export function groupsOf(settings: AccountSettings, account: AccountFields, now: number): Group[] {
  return isEstablished(settings, account, now) ? ["autoconfirmed", ...account.groups] : ["newbie"];
}

export function rightsOf(settings: AccountSettings, groups: Group[]): Right[] {
  if (groups.includes("anonymous") && !settings.anonymousEditing) return [];
  const given = groups.flatMap((group) => settings.rights[group]);
  return [...new Set(groups.includes("admin") ? [...given, ...ADMIN_ONLY_RIGHTS] : given)];
}
