import type { Budget } from "./budget.ts";
import { decodePercents, fromByteString } from "./byte-string.ts";
import { withoutMentions } from "./tracking.ts";

const QUERY_VALUE = /[?&;#](?!;)(?:[^?&;#=]*=)?([^&#]+)/g;
const ENCODED_IN_PATH = /https?(?::|%3a)%2f%2f[^/]+/gi;
// "http" in Base64, which Bing and many sites' own redirectors use.
const BASE64_LINK = /aHR0c[\w+-]+/g;
const SEARCH_CACHE = /^cache:(?:[\w-]{12}:)?([^+ ]*).*/s;
const WITH_SLASHES = /^(?:https?:|(?:[a-z]+:)?[/\\]{2})/i;
const BARE_HOST = /^[\w.\u00a1-\uffff-]{1,253}(?=$|[/?#]|:\d)/;
const TOP_LEVEL = /[^.][.。．｡][^\d._-][^._]+\.?$/;
const FILE_NAME = /\.(?:[sx]?html?|php|aspx?|jsp|cgi|pdf|txt|xml|json|js|css|jpe?g|png|gif|svg)$/i;

function asAddress(value: string): string | null {
  if (WITH_SLASHES.test(value)) return value;
  const host = BARE_HOST.exec(value)?.[0];
  return host && TOP_LEVEL.test(host) && !FILE_NAME.test(host) ? `http://${value}` : null;
}

function fromBase64(text: string): string {
  // One character left over is no byte, and atob would throw.
  const whole = text.length % 4 === 1 ? text.slice(0, -1) : text;
  return atob(whole.replaceAll("-", "+").replaceAll("_", "/"));
}

/** Where a redirector or a search would send the reader: query values, and encoded URLs anywhere. */
export function addressesIn(spelling: string, budget: Budget): string[] {
  if (!/[?&#%]|aHR0c/.test(spelling)) return [];
  const text = withoutMentions(spelling);
  const values = (text.match(BASE64_LINK) ?? []).map(fromBase64);
  const inPath = text.split(/[?#]/, 1)[0]?.matchAll(ENCODED_IN_PATH) ?? [];
  for (const [whole, encoded = whole] of [...inPath, ...text.matchAll(QUERY_VALUE)]) {
    budget.spend(10 + encoded.length);
    const once = decodePercents(encoded).replace(SEARCH_CACHE, "$1");
    const value = /^https?%3a/i.test(once) ? decodePercents(once) : once;
    // An anchor such as #os.link or #logging.info only looks like a host.
    if (whole !== `#${encoded}` || WITH_SLASHES.test(value)) values.push(value);
  }
  return values.flatMap((value) => asAddress(fromByteString(value).trim()) ?? []);
}
