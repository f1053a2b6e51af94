/** Who is asking, behind a proxy or not. Web-standard: the edge imports it too. */
import { inRange, isRange } from "./address.ts";

/** The addresses and CIDR ranges in a variable, which commas or spaces keep apart. */
export function rangesIn(list: string | undefined): string[] {
  return list?.split(/[\s,]+/).filter(Boolean) ?? [];
}

export const HEADER_NAME = /^[\w-]+$/;

/** Some proxies add the port, and then put an IPv6 address in brackets. */
function withoutPort(hop: string): string {
  return hop.replace(/^\[(.+)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
}

/**
 * `peer` is the platform's word for who connected. Only when that is a proxy named by the owner is
 * a header believed, and then from its end, because a visitor can write the start of it.
 */
export function clientAddress(
  peer: string,
  headers: Headers,
  variable: (name: string) => string | undefined,
): string {
  const proxies = rangesIn(variable("HEDGEROW_TRUSTED_PROXIES"));
  const isProxy = (address: string): boolean => proxies.some((range) => inRange(address, range));
  const header = variable("HEDGEROW_PROXY_HEADER") ?? "x-forwarded-for";
  if (!isProxy(peer) || !HEADER_NAME.test(header)) return peer;
  const hops = (headers.get(header) ?? "").split(",").map((hop) => withoutPort(hop.trim()));
  // Netlify's own servers may have added themselves after the proxy.
  const sent = hops.includes(peer) ? hops.slice(0, hops.lastIndexOf(peer)) : hops;
  const client = sent.findLast((hop) => !isProxy(hop));
  return client && isRange(client) && !client.includes("/") ? client : peer;
}
