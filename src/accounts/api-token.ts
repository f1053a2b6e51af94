/** Web-standard, because the edge checks the signature. */
import { keyedHash, sameSecret, sha256 } from "../core/digest.ts";
import type { Account } from "./account.ts";

const TOKEN = /^(hedgerow_((?:[0-9a-f]{2}){1,200})_[0-9a-f]{32})_([0-9a-f]{32})$/;

async function signatureOf(secret: string, body: string): Promise<string> {
  return (await keyedHash(secret, `api-token:${body}`)).slice(0, 32);
}

/** A token names its account, so that one read finds both. Only its digest is stored. */
export async function newApiToken(secret: string, name: string): Promise<string> {
  const hexName = Array.from(new TextEncoder().encode(name), (byte) => byte.toString(16)).join("");
  const body = `hedgerow_${hexName}_${crypto.randomUUID().replaceAll("-", "")}`;
  return `${body}_${await signatureOf(secret, body)}`;
}

/** Null unless this wiki made the token. It may have been revoked since. */
export async function nameInToken(secret: string, token: string): Promise<string | null> {
  const [, body, name, signature] = TOKEN.exec(token) ?? [];
  if (!body || !name || !signature) return null;
  if (!(await sameSecret(signature, await signatureOf(secret, body)))) return null;
  return decodeURIComponent(name.replace(/../g, "%$&"));
}

/** Tokens rest while the account is disabled or out of the bot group. */
export async function acceptsToken(account: Account, token: string): Promise<boolean> {
  if (account.disabled || !account.groups.includes("bot")) return false;
  const digest = await sha256(token);
  return account.tokens.some((stored) => stored.digest === digest);
}
