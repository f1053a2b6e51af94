import punycode from "punycode.js";
import type { Budget } from "./budget.ts";
import { decodePercents, fromByteString, toByteString } from "./byte-string.ts";

// A browser would change nothing in such a link, so it needs no parser.
const ALREADY_RESOLVED =
  /^(https?:\/\/(?!.*(?:xn--|\/\.))[a-z\d.-]+\.[a-z]{2,})(?:\/(?!\/)([\w.~!$&()*+,;=:@/?#-]*))?$/;
const PARSE_STEPS = 150;
const LONGEST_HOST = 253;

const AUTHORITY = /^((?:[^:/\\]*:)?[/\\]*(?:[^/\\?#]*@)?)([^/\\?#]*)/;
const IGNORED_IN_HOST = /\p{Default_Ignorable_Code_Point}/gu;
const FEW_CHARACTERS = 64;

/**
 * Converting a host to punycode takes time by its length times its number of different characters.
 * No such long host exists in the DNS, and only its end can name a listed site, so the rest is cut.
 */
function withShortHost(link: string): string {
  if (link.length <= LONGEST_HOST) return link;
  const read = link.replace(/[\t\n\r]/g, "");
  const [whole = "", start = "", host = ""] = AUTHORITY.exec(read) ?? [];
  if (host.length <= LONGEST_HOST) return read;
  const decoded = host.includes("%") ? fromByteString(decodePercents(toByteString(host))) : host;
  const characters = Array.from(decoded.replace(IGNORED_IN_HOST, ""));
  if (new Set(characters).size <= FEW_CHARACTERS) return read;
  return start + characters.slice(-LONGEST_HOST).join("") + read.slice(whole.length);
}

/** Where a link leads. Null for a link within the wiki, or to no host. */
export function resolve(link: string): URL | null {
  const absolute = withShortHost(link.replace(/^[\0- ]*[/\\][\t\n\r]*[/\\]/, "https://"));
  try {
    // Early releases of Node 20 have no URL.parse.
    const url = new URL(absolute);
    return url.hostname ? url : null;
  } catch {
    return null;
  }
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

/** Converting a host to or from punycode can take time by the square of its length. */
function parsingSteps(link: string): number {
  const host = link.length > LONGEST_HOST ? AUTHORITY.exec(link)?.[2] : "";
  return PARSE_STEPS + link.length + (host?.length ?? 0) ** 2 / 32;
}

/**
 * The ways to write the address that a browser would open, as byte strings: with no user name,
 * with and without the port, the host in punycode and in Unicode, the path encoded and decoded.
 */
export function spellingsOf(link: string, budget: Budget): string[] {
  const settled = link.length <= LONGEST_HOST ? ALREADY_RESOLVED.exec(link) : null;
  if (settled) return settled[2] ? [link] : [`${settled[1]}/`, `${settled[1]}`];
  const short = withShortHost(link);
  budget.spend(link.length - short.length + parsingSteps(short));
  const url = resolve(short);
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
