import { excerpt } from "./compare.ts";
import { addressKey, addressOfName, type Site } from "./page-address.ts";
import type { PageReading } from "./read-page.ts";

/** A dot can name a language, brackets a route, and MkDocs shows a file's name unescaped. */
const PLAIN_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} _-]*$/u;
/** What generators make by themselves at the site's root. */
const GENERATED =
  /^(?:404|500|search|sitemap|tags?|categor(?:y|ies)|page|assets|pagefind|public|node-modules)(?:\/|$)/;
/** A folder's own page, and the files that plugins read as the site's menu. */
const SPECIAL = /(?:^|\/)(?:index|readme|summary)$/i;

/** Why the mere existence of a new page needs a moderator. `paths` are the repository's files. */
export function newPageRisks(
  site: Site,
  path: string,
  page: PageReading,
  paths: string[],
): string[] {
  const name = path.slice(site.pagesFolder.length + 1).replace(/\.mdx?$/i, "");
  const key = addressKey(addressOfName(site, name));
  const folder = `${addressKey(`${site.pagesFolder}/${key}`)}/`;
  const hasPagesBelow = paths.some((other) => addressKey(other).startsWith(folder));
  const standsForFolder = SPECIAL.test(name) || key !== addressKey(name) || hasPagesBelow;
  return [
    !name.split("/").every((part) => PLAIN_NAME.test(part)) &&
      `The new page's name may mean something to the generator: ${excerpt(name)}`,
    (GENERATED.test(key) || standsForFolder) &&
      `The new page may take an address that the generator gives to a page of its own: /${excerpt(key)}`,
    site.generator === "astro" &&
      !("title" in page.fields) &&
      "The new page has no title in its front matter, which fails the build.",
  ].filter((risk) => risk !== false);
}
