import punycode from "punycode.js";
import type { Budget } from "./budget.ts";
import { decodePercents, fromByteString, toByteString } from "./byte-string.ts";

// A browser would change nothing in such a link, so it needs no parser.
const SETTLED =
  /^(https?:\/\/(?!.*(?:xn--|\/\.))[a-z\d.-]+\.[a-z]{2,})(?:\/(?!\/)([\w.~!$&()*+,;=:@/?#-]*))?$/;
const PARSE_STEPS = 150;
const LONGEST_HOST = 253;

const QUERY_VALUE = /[?&;#](?:[^?&;#=]*=)?([^&#]+)/g;
const ENCODED_IN_PATH = /https?(?::|%3a)%2f%2f[^/]+/gi;
const WITH_SLASHES = /^(?:https?:|(?:[a-z]+:)?[/\\]{2})/i;
const BARE_HOST = /^[\w.\u00a1-\uffff-]{1,253}(?=$|[/?#]|:\d)/;
const TOP_LEVEL = /[^.][.。．｡][^\d._-][^._]+\.?$/;
const FILE_NAME = /\.(?:[sx]?html?|php|aspx?|jsp|cgi|pdf|txt|xml|json|js|css|jpe?g|png|gif|svg)$/i;

/** Where a link leads. Null for a link within the wiki, or to no host. */
export function resolve(link: string): URL | null {
  const url = URL.parse(link.replace(/^[\0- ]*[/\\][\t\n\r]*[/\\]/, "https://"));
  return url?.hostname ? url : null;
}

function unicodeHost(host: string): string {
  if (!host.includes("xn--") || host.length > LONGEST_HOST) return host;
  try {
    return toByteString(punycode.toUnicode(host));
  } catch {
    return host;
  }
}

function both(one: string, other: string): string[] {
  return one === other ? [one] : [one, other];
}

/** Converting a host to or from punycode takes time by the square of its length. */
function parsingSteps(link: string): number {
  const host =
    link.length > LONGEST_HOST ? /[/\\]*([^/\\?#]*)/.exec(link.replace(/^[^:/]*:/, "")) : null;
  return PARSE_STEPS + link.length + (host?.[1]?.length ?? 0) ** 2 / 32;
}

/**
 * The ways to write the address that a browser would open, as byte strings: with no user name,
 * with and without the port, the host in punycode and in Unicode, the path encoded and decoded.
 */
export function spellingsOf(link: string, budget: Budget): string[] {
  const settled = link.length <= LONGEST_HOST ? SETTLED.exec(link) : null;
  if (settled) return settled[2] ? [link] : [`${settled[1]}/`, `${settled[1]}`];
  budget.spend(parsingSteps(link));
  const url = resolve(link);
  if (!url) return [];
  const { protocol, hostname, port } = url;
  const host = hostname.endsWith(".") ? hostname.slice(0, -1) : hostname;
  const path = url.pathname + url.search + url.hash;
  const paths = both(path, path === "/" ? "" : decodePercents(path, "/?#&=;%\n"));
  // A server commonly reads "//a" as "/a".
  if (path.startsWith("//")) paths.push(path.replace(/^\/+/, "/"));
  const spellings: string[] = [];
  for (const name of both(host, unicodeHost(host))) {
    for (const authority of both(name, port ? `${name}:${port}` : name)) {
      for (const rest of paths) spellings.push(`${protocol}//${authority}${rest}`);
    }
  }
  budget.spend((spellings.length - 1) * path.length);
  return spellings;
}

/** Where the host of a spelling ends. */
export function hostEndOf(spelling: string): number {
  let end = spelling.indexOf("//") + 2;
  if (end < 2) return -1;
  for (; end < spelling.length; end++) {
    const byte = spelling.charCodeAt(end);
    // One of / : ? #
    if (byte === 47 || byte === 58 || byte === 63 || byte === 35) break;
  }
  return end;
}

/** A rule cannot start beyond a character such as `é` or `!`, so this drops each label with one. */
export function parentsOf(spelling: string, hostEnd: number): string[] {
  const host = spelling.slice(spelling.indexOf("//") + 2, hostEnd);
  if (host.length > 4 * LONGEST_HOST || !/[^\w.-]/.test(host)) return [];
  const labels = host.split(".");
  const rest = spelling.slice(hostEnd);
  return labels
    .slice(0, -1)
    .flatMap((label, index) =>
      /[^\w-]/.test(label) ? [`//.${labels.slice(index + 1).join(".")}${rest}`] : [],
    );
}

function asAddress(value: string): string | null {
  if (WITH_SLASHES.test(value)) return value;
  const host = BARE_HOST.exec(value)?.[0];
  return host && TOP_LEVEL.test(host) && !FILE_NAME.test(host) ? `http://${value}` : null;
}

/** Where a redirector or a search would send the reader: query values, and URLs in the path. */
export function addressesIn(spelling: string, budget: Budget): string[] {
  if (!/[?&#%]/.test(spelling)) return [];
  const addresses = new Set<string>();
  const inPath = spelling.split(/[?#]/, 1)[0]?.matchAll(ENCODED_IN_PATH) ?? [];
  for (const [whole, encoded = whole] of [...inPath, ...spelling.matchAll(QUERY_VALUE)]) {
    budget.spend(10 + encoded.length);
    const once = decodePercents(encoded);
    const value = /^https?%3a/i.test(once) ? decodePercents(once) : once;
    // An anchor such as #os.link or #logging.info only looks like a host.
    if (whole === `#${encoded}` && !WITH_SLASHES.test(value)) continue;
    const address = asAddress(fromByteString(value).trim());
    if (address) addresses.add(address);
  }
  return [...addresses];
}
