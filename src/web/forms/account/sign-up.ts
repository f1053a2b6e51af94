import { z } from "zod";
import type { Account } from "../../../accounts/account.ts";
import { parseInput, refuseField } from "../../../core/input.ts";
import { logAction } from "../../../moderation/people/authority.ts";
import { nameSchema, publicNameSchema } from "../../../accounts/name.ts";
import { isAdminToken } from "../../../accounts/owner.ts";
import { hashPassword, newPasswordSchema } from "../../../accounts/password.ts";
import { checkNameFree, createAccount } from "../../../accounts/registry.ts";
import { OWNER_NAME } from "../../../accounts/session.ts";
import { checkBlocks } from "../../../accounts/write-access.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import { checkAccountName } from "../../../editing/lists/text.ts";
import { knownThrottled, throttle } from "../../../editing/limits/throttle.ts";
import { adoptEmail, checkEmail, emailSchema } from "./email.ts";
import { WRONG_TOKEN } from "./sign-in.ts";

const signUpSchema = z.object({
  name: publicNameSchema,
  password: newPasswordSchema,
  email: emailSchema,
});

const setUpSchema = z.object({
  token: z.string().default(""),
  name: nameSchema,
  password: newPasswordSchema,
});

export const SIGN_UP_CLOSED = refuse(
  "forbidden",
  "This wiki is not taking new accounts. An admin can make one for you.",
);

/** The checks on every stranger's new account. The limit comes last, so a taken name costs nothing. */
export async function checkNewcomer(
  visit: Visit,
  name: string,
  email = "",
): Promise<Refusal | null> {
  if (!visit.settings.accounts.signUp) return SIGN_UP_CLOSED;
  const flooding = knownThrottled(visit, "signup");
  if (flooding) return flooding;
  const [blocked, taken, spam, listed] = await Promise.all([
    checkBlocks(visit),
    checkNameFree(visit.backend.db, name),
    checkAccountName(visit.backend, visit.settings, name, {
      editor: visit.editor.name,
      address: visit.editor.address,
    }),
    checkEmail(visit, email),
  ]);
  return blocked ?? taken ?? spam ?? listed ?? throttle(visit, "signup");
}

export async function signUp(visit: Visit, input: unknown, site: URL): Promise<Account | Refusal> {
  const wanted = parseInput(signUpSchema, input);
  if (isRefusal(wanted)) return wanted;
  const { name, password, email } = wanted;
  if (password.toLowerCase() === name.toLowerCase()) {
    return refuseField("password", "Your name is public, so it cannot be your password.");
  }
  const refusal = await checkNewcomer(visit, name, email);
  if (refusal) return refusal;
  const passwordHash = await hashPassword(password);
  const account = await createAccount(visit.backend.db, { name, passwordHash });
  return isRefusal(account) || !email ? account : adoptEmail(visit, account, email, site);
}

/** Makes an admin from the admin token. No setting, limit or block stands in its way. */
export async function setUpAdmin(visit: Visit, input: unknown): Promise<Account | Refusal> {
  const wanted = parseInput(setUpSchema, input);
  if (isRefusal(wanted)) return wanted;
  const { token, name, password } = wanted;
  if (!(await isAdminToken(visit.backend, token))) return WRONG_TOKEN;
  const passwordHash = await hashPassword(password);
  const account = await createAccount(visit.backend.db, { name, passwordHash, groups: ["admin"] });
  if (isRefusal(account)) return account;
  const asOwner = { ...visit, editor: { ...visit.editor, name: OWNER_NAME } };
  await logAction(asOwner, "add-account", { details: { target: name, groups: "admin" } });
  return account;
}
