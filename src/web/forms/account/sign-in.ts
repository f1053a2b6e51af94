import { z } from "zod";
import { readAccount } from "../../../accounts/account.ts";
import { parseInput } from "../../../core/input.ts";
import { givenNameSchema } from "../../../accounts/name.ts";
import { isAdminToken, ownerSession } from "../../../accounts/owner.ts";
import { passwordMatches } from "../../../accounts/password.ts";
import type { Session } from "../../../accounts/session.ts";
import { logRefusalEarly } from "../../../core/log-line.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import {
  clearPasswordAttempts,
  throttlePassword,
} from "../../../editing/limits/password-attempts.ts";

const signInSchema = z.object({
  name: givenNameSchema,
  password: z.string("Give your password.").min(1, "Give your password."),
});

export const DISABLED = refuse("forbidden", "This account is disabled. An admin can enable it.");

const NOT_THE_TOKEN = "That is not this wiki's admin token.";
export const WRONG_TOKEN = refuse("unauthenticated", NOT_THE_TOKEN, {
  fields: { token: NOT_THE_TOKEN },
});

export async function signIn(visit: Visit, input: unknown): Promise<Session | Refusal> {
  const given = parseInput(signInSchema, input);
  if (isRefusal(given)) return given;
  const throttled = await throttlePassword(visit, given.name);
  if (throttled) return throttled;
  // Names are public in every history, so hiding which exist is not worth a hash for each guess.
  const account = await readAccount(visit.backend.db, given.name);
  if (!account || !(await passwordMatches(given.password, account.passwordHash))) {
    const refusal = refuse("unauthenticated", "That name and password do not match.");
    // Not what was typed, which may be a password in the wrong field.
    logRefusalEarly(refusal, { action: "login", editor: account?.name });
    return refusal;
  }
  await clearPasswordAttempts(visit, given.name);
  return account.disabled ? DISABLED : { name: account.name, stamp: account.stamp };
}

/** Needs no Redis and meets no limit: it is the way back in when the settings are wrong. */
export async function signInAsOwner({ backend }: Visit, token: string): Promise<Session | Refusal> {
  return (await isAdminToken(backend, token)) ? ownerSession(backend) : WRONG_TOKEN;
}
