import { resolve } from "./spellings.ts";

const HOST_END = "(?![\\w.@-])";

/** A `#` would start a comment and a space could be trimmed, so they go as codes. */
function escapeText(text: string): string {
  return text
    .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
    .replace(
      /[\0- #]/g,
      (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
    );
}

function hostOf(url: string): string | null {
  return resolve(url)?.hostname.replace(/\.$/, "") || null;
}

/** A rule for the link's host, less any `www.`, and all hosts under it. Null if it has no host. */
export function ruleForDomain(url: string): string | null {
  const domain = hostOf(url)?.replace(/^www\.(?=.+\.)/, "");
  // \b would also take in not-spam.test, and the lookahead keeps spam.co apart from spam.co.uk.
  return domain ? `(?<=//|\\.)${escapeText(domain)}(?![\\w-]|\\.[\\w-])` : null;
}

/** A whitelist rule for this link and what lies under it, but no more of its site. */
export function whitelistRuleFor(url: string): string | null {
  const target = resolve(url);
  const written = /\/\/+(.+)/.exec(url.replaceAll("．", "."))?.[1];
  const resolved = target && `${hostOf(url)}${target.pathname}${target.search}${target.hash}`;
  const forms = [written, resolved].flatMap((form) => (form ? [form.replace(/\/$/, "")] : []));
  const [first, second] = [...new Set(forms)].map(
    (form) => escapeText(form) + (/[/?#]/.test(form) ? "(?![\\w-])" : HOST_END),
  );
  if (!first) return null;
  return second ? `(?<=//)(?:${first}|${second})` : `(?<=//)${first}`;
}
