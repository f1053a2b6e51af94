import { readAccount, type Account } from "../../../accounts/account.ts";
import { refuseField } from "../../../core/input.ts";
import { passwordMatches } from "../../../accounts/password.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import {
  clearPasswordAttempts,
  throttlePassword,
} from "../../../editing/limits/password-attempts.ts";

export async function ownAccount({ backend, editor }: Visit): Promise<Account | Refusal> {
  const account = editor.kind === "account" ? await readAccount(backend.db, editor.name) : null;
  return account ?? refuse("unauthenticated", "Sign in with an account to do that.");
}

/** Asks for the password again, so that a borrowed browser cannot take the account for good. */
export async function provenAccount(
  visit: Visit,
  field: string,
  password: string,
): Promise<Account | Refusal> {
  const account = await ownAccount(visit);
  if (isRefusal(account)) return account;
  if (!account.passwordHash) {
    if (account.githubId) return account;
    return refuse("forbidden", "This account has no password yet. Ask an admin for a reset link.");
  }
  const throttled = await throttlePassword(visit, account.name);
  if (throttled) return throttled;
  if (!(await passwordMatches(password, account.passwordHash))) {
    return refuseField(field, "That is not your current password.");
  }
  await clearPasswordAttempts(visit, account.name);
  return account;
}
