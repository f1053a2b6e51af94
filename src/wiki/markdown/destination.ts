const WEB_SCHEMES = new Set(["http", "https", "ftp"]);
const APP_SCHEMES = new Set(
  "mailto tel sms geo irc ircs xmpp matrix news nntp ftps sftp ssh git svn magnet".split(" "),
);

export type Destination =
  | { kind: "external"; url: string }
  /** A path, query or fragment on this wiki, still encoded. */
  | { kind: "local"; url: string }
  | { kind: "unsafe" };

/** A browser drops controls and spaces at both ends of a URL, and tabs and line ends within it. */
function stripIgnored(typed: string): string {
  let end = typed.length;
  while (end > 0 && typed.charCodeAt(end - 1) <= 0x20) end--;
  return typed
    .slice(0, end)
    .replace(/^[\0- ]+/, "")
    .replace(/[\t\n\r]/g, "");
}

/** Before the query, a browser reads a backslash as a slash; before the host, any run of them as two. */
function webUrl(scheme: string, rest: string): Destination {
  const tidy = rest.replace(/^[^?#]*/, (path) => path.replaceAll("\\", "/")).replace(/^\/+/, "");
  return tidy === "" ? { kind: "unsafe" } : { kind: "external", url: `${scheme}://${tidy}` };
}

/**
 * Judges a decoded `href` or `src` as a browser would. An external URL comes back absolute and
 * otherwise as typed, and that one string goes both into the page and to the link filter.
 */
export function judgeDestination(typed: string): Destination {
  const url = stripIgnored(typed);
  if (/^[/\\]{2}/.test(url)) return webUrl("https", url);
  const scheme = /^([a-z][a-z0-9+.-]*):/i.exec(url)?.[1]?.toLowerCase();
  if (scheme === undefined) return { kind: "local", url };
  const rest = url.slice(scheme.length + 1);
  if (WEB_SCHEMES.has(scheme)) return webUrl(scheme, rest);
  return APP_SCHEMES.has(scheme)
    ? { kind: "external", url: `${scheme}:${rest}` }
    : { kind: "unsafe" };
}

/** Whether a destination with an unknown scheme may be a title with a colon, like `Help:Editing`. */
export function mayBeTitle(typed: string): boolean {
  return /^(?!(?:javascript|vbscript):|data:\S*,)[a-z][a-z0-9+.-]*:[^/\\]/i.test(typed);
}

/** In a wikilink a colon is usually part of a title, as in `[[Git: tips]]` or `[[News:2024]]`. */
export function isWikilinkUrl(target: string): boolean {
  return /^(?:(?:[a-z][a-z0-9+.-]*:)?\/\/|mailto:)/i.test(target);
}
