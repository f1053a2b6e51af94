import { SECOND } from "../../../core/clock.ts";
import type { GateRequest } from "../request.ts";
import { readToken, type Token } from "./token.ts";

const PASS_COOKIE = "hedgerow_pass";
const PROBE_COOKIE = "hedgerow_cookies";
/** Carries the pass for one who takes no cookies, so that the challenge cannot loop. */
export const PASS_PARAMETER = "gate-pass";

const PASS_IN_COOKIES = new RegExp(`(?:^|;\\s*)${PASS_COOKIE}=([^;]*)`);

function cookie(pair: string, seconds: number, url: URL): string {
  const secure = url.protocol === "https:" ? "; Secure" : "";
  return `${pair}; Path=/; Max-Age=${seconds}; HttpOnly; SameSite=Lax${secure}`;
}

export function passCookie(signed: string, lastsMs: number, url: URL): string {
  return cookie(`${PASS_COOKIE}=${signed}`, lastsMs / SECOND, url);
}

/** Sent with a challenge, to learn from the answer whether cookies come back. */
export function probeCookie(url: URL): string {
  return cookie(`${PROBE_COOKIE}=1`, 3600, url);
}

/** A pass in a link may be someone else's and used up, so the cookie is tried as well. */
export async function passesOf(
  { url, headers }: GateRequest,
  secret: string,
  now: number,
): Promise<Token[]> {
  const sent = [
    PASS_IN_COOKIES.exec(headers.get("cookie") ?? "")?.[1],
    url.searchParams.get(PASS_PARAMETER),
  ];
  const passes = await Promise.all(sent.map((text) => readToken("pass", text ?? "", secret, now)));
  return passes.filter((pass) => pass !== null);
}
