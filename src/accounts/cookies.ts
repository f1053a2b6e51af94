export interface Cookie {
  name: string;
  /** Must need no quoting. */
  value: string;
  /** 0 removes the cookie. */
  seconds: number;
  readableByScripts?: boolean;
}

export function readCookie(header: string | null | undefined, name: string): string | null {
  const pairs = (header ?? "").split(";").map((pair) => pair.trim());
  return pairs.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1) ?? null;
}

/** `Secure` follows the site's scheme, because a local wiki is plain HTTP. */
export function setCookies(headers: Headers, site: URL, cookies: Cookie[]): void {
  for (const { name, value, seconds, readableByScripts } of cookies) {
    const parts = [`${name}=${value}`, "Path=/", `Max-Age=${seconds}`, "SameSite=Lax"];
    if (!readableByScripts) parts.push("HttpOnly");
    if (site.protocol === "https:") parts.push("Secure");
    headers.append("set-cookie", parts.join("; "));
  }
}
