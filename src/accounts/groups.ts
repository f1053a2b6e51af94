import { DAY } from "../core/clock.ts";
import type { Group, Right } from "../core/editor.ts";
import { ADMIN_ONLY_RIGHTS, type AccountSettings } from "../settings/sections/accounts.ts";
import type { AccountFields } from "./account.ts";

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

/** A group given by an admin vouches for the account, so it is no newbie however young. */
export function groupsOf(settings: AccountSettings, account: AccountFields, now: number): Group[] {
  const seasoned =
    now - account.created >= settings.autoconfirmDays * DAY &&
    account.edits >= settings.autoconfirmEdits;
  return seasoned || account.groups.length > 0 ? ["autoconfirmed", ...account.groups] : ["newbie"];
}

export function rightsOf(settings: AccountSettings, groups: Group[]): Right[] {
  if (groups.includes("anonymous") && !settings.anonymousEditing) return [];
  const given = groups.flatMap((group) => settings.rights[group]);
  return [...new Set(groups.includes("admin") ? [...given, ...ADMIN_ONLY_RIGHTS] : given)];
}
