import { z } from "zod";
import { sha256 } from "../../core/digest.ts";
import { isRefusal, refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import { newStamp, TOKEN_FIELD, type StoredToken } from "../../accounts/account.ts";
import { accountKey } from "../../accounts/new-account.ts";
import { newApiToken } from "../../accounts/api-token.ts";
import { admit, findAccount, logAction, namedSchema } from "./authority.ts";

const MAX_TOKENS = 20;

export type ApiToken = Omit<StoredToken, "digest">;

const labelSchema = z.string().trim().max(100, "Use 100 characters at most.").default("");

export async function listTokens(
  visit: Visit,
  input: unknown,
): Promise<{ tokens: ApiToken[] } | Refusal> {
  const wanted = admit(visit, "groups", namedSchema, input);
  if (isRefusal(wanted)) return wanted;
  const account = await findAccount(visit, wanted.name);
  if (isRefusal(account)) return account;
  const tokens = account.tokens.map(({ id, label, created }) => ({ id, label, created }));
  return { tokens: tokens.sort((a, b) => b.created - a.created) };
}

/** The token itself is in this reply and nowhere else. */
export async function makeToken(
  visit: Visit,
  input: unknown,
): Promise<(ApiToken & { token: string }) | Refusal> {
  const wanted = admit(visit, "groups", namedSchema.extend({ label: labelSchema }), input);
  if (isRefusal(wanted)) return wanted;
  const account = await findAccount(visit, wanted.name);
  if (isRefusal(account)) return account;
  const { name } = account;
  if (!account.groups.includes("bot")) {
    return refuse(
      "invalid-request",
      `API tokens are for bots. Put ${name} in the bot group first.`,
    );
  }
  if (account.tokens.length >= MAX_TOKENS) {
    return refuse("invalid-request", `A bot can have ${MAX_TOKENS} tokens. Revoke one first.`);
  }

  const { db, secret } = visit.backend;
  const token = await newApiToken(secret, name);
  const made = { id: newStamp(), label: wanted.label, created: db.clock() };
  const stored = JSON.stringify({ ...made, digest: await sha256(token) });
  await db.redis.hset(db.key(accountKey(name)), { [TOKEN_FIELD + made.id]: stored });
  await logAction(visit, "make-token", { details: { target: name, label: made.label } });
  return { ...made, token };
}

export async function revokeToken(visit: Visit, input: unknown): Promise<{ id: string } | Refusal> {
  const wanted = admit(visit, "groups", namedSchema.extend({ id: z.string() }), input);
  if (isRefusal(wanted)) return wanted;
  const account = await findAccount(visit, wanted.name);
  if (isRefusal(account)) return account;
  const token = account.tokens.find(({ id }) => id === wanted.id);
  if (!token) return refuse("not-found", `${account.name} has no such token.`);
  const { db } = visit.backend;
  await db.redis.hdel(db.key(accountKey(account.name)), TOKEN_FIELD + token.id);
  await logAction(visit, "revoke-token", { details: { target: account.name, label: token.label } });
  return { id: token.id };
}
