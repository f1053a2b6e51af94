import type { PageLink } from "../edit.ts";
import { domainOfHost, siteOf } from "./sites.ts";

export interface Link {
  url: string;
  /** The registered domain, such as `example.co.uk`, or the host when it has none. */
  domain: string;
  /** The domain, or on a shared host its owner, as in `github.com/acme`. */
  site: string;
  host: string;
  path: string;
  /** Null for a bare URL. */
  label: string | null;
  form: "markdown" | "html" | "bracketed" | "bare";
  /** What stands before and after the address on its line. */
  lead: string;
  trail: string;
}

// Looser than the renderer: a spammer's failed attempt at a link is evidence too.
const SLASHES = String.raw`(?:https?:|(?<=\]\(|href=["']))\/{2,9}(?:[^\s/?#<>()[\]"']{0,100}@)?`;
const BARE_WWW = String.raw`(?<![\w/.@-])(?=www\.)`;
const HOST = String.raw`[\p{L}\p{N}-]{1,63}\.[\p{L}\p{N}.-]{2,190}`;
const PATH = String.raw`[^\s<>()[\]|"'\\]*`;
const URL_PATTERN = new RegExp(`(?:${SLASHES}|${BARE_WWW})(${HOST})(${PATH})`, "giu");
const REACH = 120;

function dressing(before: string, after: string): Pick<Link, "label" | "form"> {
  const labelEnd = before.search(/\](?:\(<?|: +<?)$/);
  if (labelEnd >= 0) {
    return { form: "markdown", label: before.slice(before.lastIndexOf("[") + 1, labelEnd) };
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

function addressOf(name: string, path: string): Pick<Link, "host" | "path" | "domain" | "site"> {
  const host = name.toLowerCase().replace(/\.+$/, "");
  const domain = domainOfHost(host);
  return { host, path, domain, site: siteOf(host, path, domain) };
}

export function findLinks(text: string): Link[] {
  return Array.from(text.matchAll(URL_PATTERN), ({ 0: url, 1: name = "", 2: path = "", index }) => {
    const before = text.slice(Math.max(0, index - REACH), index);
    const after = text.slice(index + url.length, index + url.length + REACH);
    return {
      url: url.replace(/[.,;:]$/, ""),
      ...addressOf(name, path),
      ...dressing(before, after),
      lead: before.slice(before.lastIndexOf("\n") + 1),
      trail: after.split("\n", 1)[0] ?? "",
    };
  });
}

/** A link that the renderer found, read as a browser would. None if it has no host. */
export function renderedLink({ url, label }: PageLink): Link[] {
  const absolute = url.startsWith("//") ? `https:${url}` : url;
  if (!URL.canParse(absolute)) return [];
  const { hostname, pathname, search } = new URL(absolute);
  if (hostname === "") return [];
  const address = addressOf(hostname, pathname + search);
  return [{ url, ...address, label, form: "markdown", lead: "", trail: "" }];
}

export function withoutLinks(text: string): string {
  return text.replace(URL_PATTERN, "http");
}
