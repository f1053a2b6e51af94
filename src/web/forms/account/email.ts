import { z } from "zod";
import { readAccount, type Account } from "../../../accounts/account.ts";
import { wikiUrl } from "../../urls.ts";
import { parseInput, refuseField } from "../../../core/input.ts";
import { storeEmail } from "../../../accounts/registry.ts";
import { linkTo } from "../../../accounts/reset-link.ts";
import { readToken, signToken } from "../../../accounts/signed-token.ts";
import { DAY } from "../../../core/clock.ts";
import { keyedHash } from "../../../core/digest.ts";
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Visit } from "../../../accounts/visit.ts";
import { isEmailBlacklisted } from "../../../editing/lists/email.ts";
import { throttle } from "../../../editing/limits/throttle.ts";
import { sendMail } from "../../../accounts/mail.ts";
import { provenAccount } from "./proven-account.ts";

const CONFIRM_DAYS = 7;
const EMAIL_FORM = "Use an email such as name@example.org, or leave this empty.";

/** Empty means none. The pattern is the one that a browser's email field uses. */
export const emailSchema = z
  .string(EMAIL_FORM)
  .trim()
  .max(254, { error: EMAIL_FORM, abort: true })
  .refine((email) => email === "" || z.regexes.html5Email.test(email), EMAIL_FORM)
  .default("");

const changeSchema = z.object({ email: emailSchema, password: z.string().default("") });

export async function checkEmail(visit: Visit, email: string): Promise<Refusal | null> {
  if (!email || !(await isEmailBlacklisted(visit.backend, visit.settings, email))) return null;
  return refuseField("email", "This wiki does not accept that email. Use another, or none.");
}

/** Stands for the email in a link, which may end up in a browser's history or a server's log. */
async function fingerprint({ backend }: Visit, email: string): Promise<string> {
  return (await keyedHash(backend.secret, `email:${email}`)).slice(0, 24);
}

/** Stores an email that has passed `checkEmail`, and asks its owner to confirm it. */
export async function adoptEmail(
  visit: Visit,
  account: Account,
  email: string,
  site: URL,
): Promise<Account> {
  const { backend } = visit;
  const changed = await storeEmail(backend.db, account, email, false);
  if (!email) return changed;
  const claims = { name: account.name, email: await fingerprint(visit, email) };
  const expires = backend.db.clock() + CONFIRM_DAYS * DAY;
  const token = await signToken(backend.secret, "confirm-email", claims, expires);
  const sending = sendMail(visit, {
    to: email,
    subject: "confirm your email",
    paragraphs: [
      `This email was given for the account "${account.name}". To confirm it, open this link within ${CONFIRM_DAYS} days:`,
      linkTo(backend, site, wikiUrl("/confirm-email"), token),
      "If that was not you, ignore this message.",
    ],
  });
  backend.later(sending);
  return changed;
}

/** Giving an unconfirmed email again sends a new link. */
export async function changeEmail(
  visit: Visit,
  input: unknown,
  site: URL,
): Promise<Account | Refusal> {
  const wanted = parseInput(changeSchema, input);
  if (isRefusal(wanted)) return wanted;
  const account = await provenAccount(visit, "password", wanted.password);
  if (isRefusal(account)) return account;
  const { email } = wanted;
  if (email === account.email && account.emailConfirmed) return account;
  const refusal =
    email && ((await checkEmail(visit, email)) ?? (await throttle(visit, "changeemail")));
  return refusal || adoptEmail(visit, account, email, site);
}

export async function confirmEmail(visit: Visit, token: string): Promise<Account | Refusal> {
  const { db, secret } = visit.backend;
  const claims = await readToken(secret, "confirm-email", token, db.clock());
  const account = claims?.name ? await readAccount(db, claims.name) : null;
  if (!account || claims?.email !== (await fingerprint(visit, account.email))) {
    const message =
      "This link is too old or is for another email. Ask for a new one on your account page.";
    return refuse("invalid-request", message);
  }
  return storeEmail(db, account, account.email, true);
}
