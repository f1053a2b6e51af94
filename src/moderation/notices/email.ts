/** Mails notices to the moderators who asked for them. */
import { canSendMail, sendMail } from "../../accounts/mail.ts";
import { ownAccount } from "../../accounts/own-account.ts";
import { readAccount } from "../../accounts/account.ts";
import { groupsOf, rightsOf } from "../../accounts/groups.ts";
import { requireRight } from "../../accounts/rights.ts";
import { logFault } from "../../core/log-line.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import type { Channel } from "./channel.ts";
import { itemOf, paragraphsOf } from "./message.ts";

/** A set of account names. It lasts, as the accounts do, and only moderators can join it. */
const SUBSCRIBERS = "notice-subscribers";
const FOOTER = { topic: "footer", text: "You asked for these. To stop them:", path: "/account" };

export async function isSubscribed({ backend: { db }, editor }: Visit): Promise<boolean> {
  return Boolean(await db.redis.sismember(db.key(SUBSCRIBERS), editor.name));
}

export async function setSubscribed(visit: Visit, wanted: boolean): Promise<Refusal | null> {
  const { db } = visit.backend;
  const account = await ownAccount(visit);
  if (isRefusal(account)) return account;
  if (!wanted) return db.redis.srem(db.key(SUBSCRIBERS), account.name).then(() => null);
  const denied = requireRight(visit.editor, "review");
  if (denied) return denied;
  if (!account.emailConfirmed) return refuse("invalid-request", "Confirm your email first.");
  await db.redis.sadd(db.key(SUBSCRIBERS), account.name);
  return null;
}

/** Checked at each sending, so someone who stops being a moderator stops hearing. */
async function recipients({ db }: Backend, { accounts: rules }: Settings): Promise<string[]> {
  const names = await db.redis.smembers(db.key(SUBSCRIBERS));
  const accounts = await Promise.all(names.map((name) => readAccount(db, name)));
  return accounts.flatMap((account) => {
    if (!account?.emailConfirmed || account.disabled) return [];
    const rights = rightsOf(rules, groupsOf(rules, account, db.clock()));
    return rights.includes("review") ? [account.email] : [];
  });
}

export function emailChannel(backend: Backend): Channel | null {
  if (!canSendMail(backend)) return null;
  return {
    name: "email",
    async send(settings, items) {
      const paragraphs = paragraphsOf([...items, itemOf(backend, FOOTER)]);
      const subject = "a notice for moderators";
      const results = await Promise.allSettled(
        (await recipients(backend, settings)).map((to) =>
          sendMail({ backend, settings }, { to, subject, paragraphs }),
        ),
      );
      const faults = results.filter((result) => result.status === "rejected");
      // A second try for one dead mailbox would reach all the others twice.
      if (faults[0] && faults.length === results.length) throw faults[0].reason;
      for (const { reason } of faults) logFault("mailing a notice", reason);
      return results.length > 0;
    },
  };
}
