import { z } from "zod";
import { newStamp, readAccount, updateAccount, type Account } from "../../../accounts/account.ts";
import { parseInput } from "../../../core/input.ts";
import { givenNameSchema } from "../../../accounts/name.ts";
import { hashPassword, newPasswordSchema } from "../../../accounts/password.ts";
import { accountByEmail } from "../../../accounts/registry.ts";
import { accountToReset, resetLink } from "../../../accounts/reset-link.ts";
import type { Session } from "../../../accounts/session.ts";
import { HOUR, MINUTE } from "../../../core/clock.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import { clearPasswordAttempts } from "../../../editing/limits/password-attempts.ts";
import { throttle } from "../../../editing/limits/throttle.ts";
import { canSendMail, sendMail } from "../../../accounts/mail.ts";
import { provenAccount } from "./proven-account.ts";

/** However many addresses ask, one inbox gets no more than a message in this long. */
const MAIL_GAP = 10 * MINUTE;

export const DEAD_LINK = refuse(
  "invalid-request",
  "This link has been used or is too old. Ask for a new one.",
);

/** Ends every other session. The stamp is compared as it is replaced, so a link works only once. */
async function replacePassword(
  { backend }: Visit,
  { name, stamp: before }: Account,
  password: string,
): Promise<Session | null> {
  const fields = { passwordHash: await hashPassword(password), stamp: newStamp() };
  const replaced = await updateAccount(backend.db, name, fields, before);
  return replaced ? { name, stamp: fields.stamp } : null;
}

export async function changePassword(visit: Visit, input: unknown): Promise<Session | Refusal> {
  const schema = z.object({ current: z.string().default(""), replacement: newPasswordSchema });
  const wanted = parseInput(schema, input);
  if (isRefusal(wanted)) return wanted;
  const account = await provenAccount(visit, "current", wanted.current);
  if (isRefusal(account)) return account;
  const session = await replacePassword(visit, account, wanted.replacement);
  return session ?? refuse("unauthenticated", "You have been signed out. Sign in and try again.");
}

export async function resetPassword(visit: Visit, input: unknown): Promise<Session | Refusal> {
  const wanted = parseInput(z.object({ token: z.string(), password: newPasswordSchema }), input);
  if (isRefusal(wanted)) return wanted;
  const account = await accountToReset(visit.backend, wanted.token);
  const session = account && (await replacePassword(visit, account, wanted.password));
  if (!session) return DEAD_LINK;
  await clearPasswordAttempts(visit, session.name);
  return session;
}

async function mailResetLink(visit: Visit, nameOrEmail: string, site: URL): Promise<void> {
  const { backend } = visit;
  const { db } = backend;
  const find = nameOrEmail.includes("@") ? accountByEmail : readAccount;
  const account = await find(db, nameOrEmail);
  if (!account?.email || account.disabled) return;
  const gap = db.key(`limit:reset-mail:${account.name}:${account.stamp}`);
  if (!(await db.redis.set(gap, "1", { nx: true, px: MAIL_GAP }))) return;
  await sendMail(visit, {
    to: account.email,
    subject: "reset your password",
    paragraphs: [
      `To choose a new password for the account "${account.name}", open this link within an hour:`,
      await resetLink(backend, site, account, db.clock() + HOUR),
      "If you did not ask for this, ignore it. Your password stays as it is.",
    ],
  });
}

/** Answers the same, and as fast, whether or not the wiki knows the name or email. */
export async function requestReset(
  visit: Visit,
  input: unknown,
  site: URL,
): Promise<Refusal | null> {
  if (!canSendMail(visit.backend)) {
    return refuse("invalid-request", "This wiki sends no mail. Ask an admin for a reset link.");
  }
  const wanted = parseInput(z.object({ name: givenNameSchema }), input);
  if (isRefusal(wanted)) return wanted;
  const throttled = await throttle(visit, "mailpassword");
  if (!throttled) visit.backend.later(mailResetLink(visit, wanted.name, site));
  return throttled;
}
