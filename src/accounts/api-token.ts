import { randomBytes } from "node:crypto";
import { sha256 } from "../core/digest.ts";
import type { Account } from "./account.ts";

/** A token names its account, so that one read finds both. Only its digest is stored. */
export function newApiToken(name: string): string {
  return `hedgerow_${Buffer.from(name).toString("hex")}_${randomBytes(24).toString("hex")}`;
}

export function nameInToken(token: string): string | null {
  const [, name] = /^hedgerow_([0-9a-f]{2,400})_[0-9a-f]{48}$/.exec(token) ?? [];
  return name ? Buffer.from(name, "hex").toString() : null;
}

/** Tokens rest while the account is disabled or out of the bot group. */
export async function acceptsToken(account: Account, token: string): Promise<boolean> {
  if (account.disabled || !account.groups.includes("bot")) return false;
  const digest = await sha256(token);
  return account.tokens.some((stored) => stored.digest === digest);
}
