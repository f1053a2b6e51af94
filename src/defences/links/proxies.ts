import { decodePercents } from "./byte-string.ts";

/** The address that a proxy shows, and where the proxy's own address names it. */
export interface Proxied {
  address: string;
  at: number;
}

const AMP_CACHES = /cdn\.ampproject\.org|bing-amp\.com|amp\.cloudflare\.com|ampcache\.com/.source;
const GOOGLE = /google\.(?:com?\.)?[a-z]{2,3}/.source;

/** Each proxy's hosts, and the start of the path, after which the proxied address follows. */
const IN_PATH = Object.entries({
  // AMP viewers and caches, and Yandex's equivalent.
  [`${GOOGLE}|bing\\.com`]: /amp\/(?:s\/)?/,
  [AMP_CACHES]: /(?:[a-z]\w{0,7}\/){1,4}/,
  "yandex\\.[a-z.]{2,6}": /turbo\//,
  // Yandex's translator, then its Turbo pages.
  "turbopages\\.org|z5h64q92x9\\.net": /(?:proxy_u\/[^/]+\/https?\/)?/,
  // Archives.
  "(?:web|wayback|classic-web)\\.archive\\.org":
    /(?:(?:web|save)\/)?(?:[\d*-]+(?:[a-z]{2}_)?\*?\/)?/,
  "archive\\.(?:today|is|ph|li|md|vn|fo)": /(?:o\/\w+\/|(?:newest|oldest|timegate|\d[\d.-]*)\/)?/,
  "megalodon\\.jp": /(?:ref\/)?[\d-]+\//,
  "[^/]{0,60}(?:archiv|arquivo|wayback|mementoweb)[^/]{0,60}":
    /(?:[\w-]+\/){0,3}\d{14}(?:[a-z]{2}_)?\//,
  // Reading views and image caches.
  "r\\.jina\\.ai|12ft\\.io|outline\\.com|smry\\.ai|removepaywall\\.com|i[0-3]\\.wp\\.com": /(?:)/,
  "cdn\\.statically\\.io": /img\//,
  "facebook\\.com": /l\/[\w-]+[/;]/,
}).map(
  ([hosts, path]) =>
    new RegExp(`^https?://(?:[\\w-]+\\.){0,4}(?:${hosts})/+${path.source}(?=[^/?#])`, "i"),
);

// These spell the site as one label, in which - stands for a dot and -- for a hyphen.
const IN_HOST = new RegExp(`^(https?://)([\\w-]+)\\.(?:translate\\.goog|${AMP_CACHES})(?=/|$)`);
const URL_IN_PATH = /^[^?#]*?\/(?=https?:\/)/i;
const SAFE_LINK = /^https?:\/\/urldefense\.[\w.]+\/(?:v3\/__(.+?)__;|v2\/url\?u=([^&]+))/d;
// Nearly all links fail this one test, and so skip the others.
const MAY_BE_PROXY =
  /amp|goog|yandex|turbo|z5h64|archiv|arquivo|wayback|me[mg]|jina|12ft|outline|smry|paywall|\.wp\.|statically|facebook|urldefense|\/https?:/i;

function inHost(spelling: string): Proxied | null {
  const [whole, scheme = "", label = ""] = IN_HOST.exec(spelling) ?? [];
  const rest = spelling.slice(whole?.length);
  // In an AMP cache the path, if there is one, is what counts.
  if (!whole || (!whole.endsWith(".goog") && rest.length > 1)) return null;
  // Google's translator moves the start of a long host, and its prefixes, to the query.
  const query = new URLSearchParams(rest.replace(/^[^?]*|#.*/g, ""));
  const prefixes = query.get("_x_tr_enc") ?? "";
  let name = (query.get("_x_tr_hp") ?? "") + label;
  if (prefixes.includes("1")) name = name.replace(/^1-/, "");
  const isPunycode = prefixes.includes("0") && name.startsWith("0-");
  const host = name.slice(isPunycode ? 2 : 0).replace(/--?/g, (run) => (run === "-" ? "." : "-"));
  return { address: `https://${isPunycode ? "xn--" : ""}${host}${rest}`, at: scheme.length };
}

/** Proofpoint rewrites the links in its customers' mail. */
function inSafeLink(spelling: string): Proxied | null {
  const found = SAFE_LINK.exec(spelling);
  if (!found) return null;
  const [, plain, encoded = ""] = found;
  const address = plain ?? decodePercents(encoded.replaceAll("-", "%").replaceAll("_", "/"));
  return { address, at: found.indices?.[plain ? 1 : 2]?.[0] ?? 0 };
}

function inPath(spelling: string): Proxied | null {
  for (const proxy of [...IN_PATH, URL_IN_PATH]) {
    const at = proxy.exec(spelling)?.[0].length;
    if (at === undefined) continue;
    const rest = spelling.slice(at).replace(/^[^/?#]+/, (start) => decodePercents(start));
    if (/^https?:/i.test(rest)) return { address: rest, at };
    if (/^[^/?#]+\./.test(rest)) return { address: `https://${rest}`, at };
  }
  return null;
}

/** What a well-known proxy would show for this spelling of a link. All texts are byte strings. */
export function proxiedBy(spelling: string): Proxied | null {
  if (!MAY_BE_PROXY.test(spelling)) return null;
  return inHost(spelling) ?? inSafeLink(spelling) ?? inPath(spelling);
}
