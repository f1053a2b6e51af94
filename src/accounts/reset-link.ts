import { wikiUrl } from "../core/base-path.ts";
import { keyedHash } from "../core/digest.ts";
import type { Backend } from "../storage/backend.ts";
import { readAccount, type Account } from "./account.ts";
import { readToken, signToken } from "./signed-token.ts";

/** A link dies with a new password or email, and must not open an account that was promoted since. */
function fingerprint({ secret }: Backend, { stamp, email, groups }: Account): Promise<string> {
  return keyedHash(secret, `reset:${JSON.stringify([stamp, email, groups])}`);
}

/** Netlify's own name for the site comes first, because a Host header is the sender's to choose. */
export function linkTo(backend: Backend, site: URL, path: string, token: string): string {
  return new URL(`${path}?token=${token}`, backend.variable("URL") || site).href;
}

export async function resetLink(
  backend: Backend,
  site: URL,
  account: Account,
  expires: number,
): Promise<string> {
  const claims = { name: account.name, state: (await fingerprint(backend, account)).slice(0, 24) };
  const token = await signToken(backend.secret, "reset", claims, expires);
  return linkTo(backend, site, wikiUrl("/reset-password"), token);
}

/** Null for a link that is wrong, used or too old. */
export async function accountToReset(backend: Backend, token: string): Promise<Account | null> {
  const { name, state } =
    (await readToken(backend.secret, "reset", token, backend.db.clock())) ?? {};
  const account = name && state ? await readAccount(backend.db, name) : null;
  if (!account || account.disabled) return null;
  return (await fingerprint(backend, account)).slice(0, 24) === state ? account : null;
}
