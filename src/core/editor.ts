export const GROUPS = [
  "anonymous",
  "newbie",
  "autoconfirmed",
  "trusted",
  "bot",
  "moderator",
  "admin",
] as const;
export type Group = (typeof GROUPS)[number];

export const RIGHTS = [
  "edit",
  "move",
  "delete",
  "upload",
  "purge",
  "rollback",
  "review",
  "block",
  "protect",
  "noratelimit",
  "sboverride",
  "spamblacklistlog",
  "logs",
  "addresses",
  "lists",
  "groups",
  "settings",
] as const;
export type Right = (typeof RIGHTS)[number];

/** Whoever sent the request. The owner is the holder of the admin token and has no account. */
export interface Editor {
  kind: "anonymous" | "account" | "owner";
  /** An account's name or a pseudonym. Unique, and safe to put in git. */
  name: string;
  /** Never goes to git. */
  address: string;
  groups: Group[];
  rights: Right[];
}

const TRUSTED_GROUPS: Group[] = ["trusted", "bot", "moderator", "admin"];

/** Trusted editors are never held or scored. */
export function isTrusted(editor: Editor): boolean {
  return editor.groups.some((group) => TRUSTED_GROUPS.includes(group));
}
