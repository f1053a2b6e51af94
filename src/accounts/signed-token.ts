import { keyedHash, sameSecret } from "../core/digest.ts";

/** Part of what is signed, so that a token made for one use is worthless for another. */
export type Purpose = "session" | "reset" | "confirm-email" | "github-state" | "github-sign-up";

export type Claims = Record<string, string>;

/** Safe in a cookie and a URL. Signed, not encrypted: the holder can read the claims. */
export async function signToken(
  secret: string,
  purpose: Purpose,
  claims: Claims,
  expires: number,
): Promise<string> {
  const ascii = new URLSearchParams(claims).toString();
  const encoded = btoa(ascii).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  const body = `${encoded}.${Math.floor(expires)}`;
  return `${body}.${await keyedHash(secret, `${purpose}:${body}`)}`;
}

/** Null for a token that is altered, expired or made for another purpose. */
export async function readToken(
  secret: string,
  purpose: Purpose,
  token: string,
  now: number,
): Promise<Claims | null> {
  const [, encoded, expires, signature] = /^([\w-]*)\.(\d+)\.([0-9a-f]{64})$/.exec(token) ?? [];
  if (encoded === undefined || !signature || Number(expires) <= now) return null;
  const expected = await keyedHash(secret, `${purpose}:${encoded}.${expires}`);
  if (!(await sameSecret(signature, expected))) return null;
  const ascii = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  return Object.fromEntries(new URLSearchParams(ascii));
}
