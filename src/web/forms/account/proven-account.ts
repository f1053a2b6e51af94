import type { Account } from "../../../accounts/account.ts";
import { ownAccount } from "../../../accounts/own-account.ts";
import { refuseField } from "../../../core/input.ts";
import { passwordMatches } from "../../../accounts/password.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import {
  clearPasswordAttempts,
  throttlePassword,
} from "../../../editing/limits/password-attempts.ts";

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
