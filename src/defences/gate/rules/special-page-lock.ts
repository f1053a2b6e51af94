import { withoutBase } from "../../../core/base-path.ts";
import { mediaWikiTitle } from "../../../core/mediawiki-url.ts";
import type { Rule } from "./rule.ts";

const OPEN = /^special:(userlogin|createaccount|search|random|passwordreset|confirmemail)$/i;

export const specialPageLock: Rule = {
  name: "SpecialPageLock",
  description: "the page is special, and not for searching, a random page or signing in",
  weight: 0.1,
  fails({ url, route }) {
    const sent = withoutBase(url.pathname);
    const title = route.redirect === null ? "" : mediaWikiTitle(sent, url.searchParams);
    if (/^special:/i.test(title)) return !OPEN.test(title);
    return title === "" && route.cost === "expensive" && isOwnSpecial(sent, route.path);
  },
};

/** A diff with no title also leads to a special page, but MediaWiki does not count it as one. */
function isOwnSpecial(sent: string, canonical: string): boolean {
  return canonical.startsWith("/special") && sent !== "/" && !/index\.php\/?$/i.test(sent);
}
