import ipaddr from "ipaddr.js";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

function parse(address: string): Address | null {
  return ipaddr.isValid(address) ? ipaddr.process(address) : null;
}

function network(address: Address, bits: number): string {
  const family = address.kind() === "ipv4" ? ipaddr.IPv4 : ipaddr.IPv6;
  const bare = ipaddr.fromByteArray(address.toByteArray()).toString();
  return `${family.networkAddressFromCIDR(`${bare}/${bits}`).toString()}/${bits}`;
}

/** One spelling for each address. An IPv4 address mapped into IPv6 becomes plain IPv4. */
export function canonicalAddress(address: string): string {
  return parse(address)?.toString() ?? "0.0.0.0";
}

/** The IPv4 /24 or IPv6 /64. */
export function subnetOf(address: string): string {
  const parsed = ipaddr.process(canonicalAddress(address));
  return network(parsed, parsed.kind() === "ipv4" ? 24 : 64);
}

/** What one subscriber holds: an IPv4 address or an IPv6 /64. */
export function subscriberOf(address: string): string {
  const canonical = canonicalAddress(address);
  return canonical.includes(":") ? subnetOf(canonical) : canonical;
}

/** What one household or organisation may well hold: an IPv4 /24 or an IPv6 /48. */
export function networkOf(address: string): string {
  const parsed = ipaddr.process(canonicalAddress(address));
  return network(parsed, parsed.kind() === "ipv4" ? 24 : 48);
}

/** True for an address or a CIDR range. Short forms such as `10.1` are typos, not ranges. */
export function isRange(text: string): boolean {
  const [address = ""] = text.split("/");
  if (!ipaddr.IPv4.isValidFourPartDecimal(address) && !ipaddr.IPv6.isValid(address)) return false;
  return address === text || ipaddr.isValidCIDR(text);
}

export function inRange(address: string, range: string): boolean {
  const parsed = parse(address);
  if (!parsed || !isRange(range)) return false;
  if (!range.includes("/")) return parsed.toString() === canonicalAddress(range);
  const [base, bits] = ipaddr.parseCIDR(range);
  return base.kind() === parsed.kind() && parsed.match(base, bits);
}
