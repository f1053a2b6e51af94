import { getDomain } from "tldts";

export interface Link {
  url: string;
  /** The registered domain, such as `example.co.uk`, or the host when it has none. */
  domain: string;
  host: string;
  path: string;
  /** Null for a bare URL. */
  label: string | null;
  form: "markdown" | "html" | "bracketed" | "bare";
}

// Looser than the renderer: a spammer's failed attempt at a link is evidence too.
const SLASHES = String.raw`(?:https?:|(?<=\]\(|href=["']))\/{2,9}(?:[^\s/?#<>()[\]"']{0,100}@)?`;
const BARE_WWW = String.raw`(?<![\w/.@-])(?=www\.)`;
const HOST = String.raw`[\p{L}\p{N}-]{1,63}\.[\p{L}\p{N}.-]{2,190}`;
const PATH = String.raw`[^\s<>()[\]|"'\\]*`;
const URL_PATTERN = new RegExp(`(?:${SLASHES}|${BARE_WWW})(${HOST})(${PATH})`, "giu");
const REACH = 120;

function dressing(before: string, after: string): Pick<Link, "label" | "form"> {
  if (before.endsWith("](")) {
    return { form: "markdown", label: before.slice(before.lastIndexOf("[") + 1, -2) };
  }
  if (/href=\\?["']?$/i.test(before)) {
    return { form: "html", label: /^[^>]*>([^<]*)/.exec(after)?.[1] ?? "" };
  }
  const opening = before.lastIndexOf("[");
  if (opening > before.lastIndexOf("]") && /^[^[\n]*\]/.test(after)) {
    const label = `${before.slice(opening + 1)} ${after.slice(0, after.indexOf("]"))}`;
    return { form: "bracketed", label: label.replaceAll("|", " ").trim() || null };
  }
  return { form: "bare", label: null };
}

export function findLinks(text: string): Link[] {
  return Array.from(text.matchAll(URL_PATTERN), ({ 0: url, 1: name = "", 2: path = "", index }) => {
    const host = name.toLowerCase().replace(/\.$/, "");
    const end = index + url.length;
    return {
      url: url.replace(/[.,;:]$/, ""),
      domain: getDomain(host, { allowPrivateDomains: true }) ?? host,
      host,
      path,
      ...dressing(text.slice(Math.max(0, index - REACH), index), text.slice(end, end + REACH)),
    };
  });
}

export function withoutLinks(text: string): string {
  return text.replace(URL_PATTERN, "http");
}
