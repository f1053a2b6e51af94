import ipaddr from "ipaddr.js";

/** "loopback", "private" and so on for an address; a name other than localhost counts as "unicast". */
function rangeOf(host: string): string {
  const bare = host.replace(/^\[|\]$|\.$/g, "");
  if (ipaddr.isValid(bare)) return ipaddr.process(bare).range();
  return bare === "localhost" ? "loopback" : "unicast";
}

export function mayContact(host: string, online: boolean): boolean {
  return online || rangeOf(host) === "loopback";
}

/** A source's server chooses its redirects, so none may lead to a private address or drop TLS. */
export function mayFollow(from: URL, to: URL, online: boolean): boolean {
  if (to.protocol !== "https:" && to.protocol !== from.protocol) return false;
  if (!mayContact(to.hostname, online)) return false;
  return [rangeOf(from.hostname), "unicast"].includes(rangeOf(to.hostname));
}
