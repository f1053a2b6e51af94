import { DAY, SECOND } from "../core/clock.ts";
import { nameInToken } from "./api-token.ts";
import { readCookie, type Cookie } from "./cookies.ts";
import { readToken, signToken } from "./signed-token.ts";

const SESSION_COOKIE = "hedgerow_session";
/** Holds only the name and proves nothing. It tells a cached page that /api/me is worth a request. */
const HINT_COOKIE = "hedgerow_user";

export const OWNER_NAME = "Owner";

export interface Session {
  name: string;
  /** The session is good while this matches the account's stamp, or the admin token's. */
  stamp: string;
}

export const SIGNED_OUT_COOKIES: Cookie[] = [
  { name: SESSION_COOKIE, value: "", seconds: 0 },
  { name: HINT_COOKIE, value: "", seconds: 0, readableByScripts: true },
];

export async function sessionCookies(
  { name, stamp }: Session,
  secret: string,
  now: number,
): Promise<Cookie[]> {
  const lifetime = name === OWNER_NAME ? DAY : 30 * DAY;
  const value = await signToken(secret, "session", { name, stamp }, now + lifetime);
  const seconds = lifetime / SECOND;
  return [
    { name: SESSION_COOKIE, value, seconds },
    { name: HINT_COOKIE, value: encodeURIComponent(name), seconds, readableByScripts: true },
  ];
}

/** Checks the signature and the expiry only, so the edge can call it. `identify` checks the stamp. */
export async function readSession(
  cookieHeader: string | null | undefined,
  secret: string,
  now: number,
): Promise<Session | null> {
  const token = readCookie(cookieHeader, SESSION_COOKIE);
  const claims = token ? await readToken(secret, "session", token, now) : null;
  return claims?.name && claims.stamp ? { name: claims.name, stamp: claims.stamp } : null;
}

/** For the edge: true for a bot's token that this wiki made. `identify` knows if it was revoked. */
export async function isSignedApiToken(token: string, secret: string): Promise<boolean> {
  return (await nameInToken(secret, token)) !== null;
}
