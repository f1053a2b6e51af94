import type { ActionLimits, ThrottleSettings } from "../../settings/sections/throttle.ts";

/** Each action, with its plural for a refusal's message. */
export const ACTIONS = {
  edit: "edits",
  move: "moves",
  delete: "deletions",
  upload: "uploads",
  rollback: "rollbacks",
  purge: "purges",
  preview: "previews",
  login: "sign-in attempts",
  signup: "sign-ups",
  mailpassword: "password reset requests",
  changeemail: "email changes",
} as const;

export type ThrottledAction = keyof typeof ACTIONS;

/** MediaWiki's nearest thing to our preview. The table takes either name. */
export const PREVIEW_ALIAS = "stashedit";

export function limitsFor({ limits }: ThrottleSettings, action: ThrottledAction): ActionLimits {
  return { ...(action === "preview" && limits[PREVIEW_ALIAS]), ...limits[action] };
}

export function pluralOf(action: string): string {
  return Object.hasOwn(ACTIONS, action) ? ACTIONS[action as ThrottledAction] : `${action} requests`;
}
