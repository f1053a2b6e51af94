/** Judges the links and images that an edit adds. */
import type { Backend } from "../../../storage/backend.ts";
import type { CatalogEntry } from "../../../storage/catalog.ts";
import { excerpt } from "./compare.ts";
import { DIALECTS } from "./dialects.ts";
import { routeBasesOf } from "./docusaurus.ts";
import { followImage, followLink, indexFiles, type Files } from "./follow-target.ts";
import { isPage, type Site } from "./page-address.ts";
import type { PageReading } from "./read-page.ts";
import { lineAt, type Target } from "./reading.ts";
import { fieldsOf } from "./taken-addresses.ts";

export interface PageChange {
  path: string;
  before: PageReading | null;
  after: PageReading;
}

const SHOWN = 5;
const MOST_FOLLOWED = 100;
const OUTSIDE = /^(?:https?:)?\/\/|^mailto:|^tel:/i;
const NOWHERE = "leads nowhere that the wiki can find";

function decoded(text: string): string | null {
  try {
    return decodeURIComponent(text);
  } catch {
    return null;
  }
}

function isValid(url: string): boolean {
  return URL.canParse(url, "https://x") && !/%(?![\da-f]{2})|[\p{Cc}\\]/iu.test(url);
}

function lettersOf(text: string): string {
  const plain = text.normalize("NFKD").toLowerCase();
  return plain.replace(/[^\p{L}\p{N}]/gu, "");
}

/** Generators spell a heading's id in different ways, so only its letters count. */
function anchorsOf({ headings, text }: PageReading): Set<string> {
  const ids = text.match(/(?<=\b(?:id|name)=["']|\{:? ?#)[^"'\s}]{1,200}/g) ?? [];
  return new Set(["", "top", ...headings, ...ids].map(lettersOf));
}

/** The path of a target within the site; or what is wrong with it; or null if that is all there is. */
function classify({ kind, url }: Target, anchors: Set<string>): { path: string } | string | null {
  if (OUTSIDE.test(url)) {
    if (kind === "image") return "is loaded from another site";
    return isValid(url) ? null : "is not a valid address";
  }
  if (/^[^/#?]*[:&]/.test(url)) return "has a scheme other than http, https, mailto and tel";
  const [, path = "", rest = ""] = /^([^?#]*)(.*)$/s.exec(url) ?? [];
  const name = decoded(path);
  if (name === null || !isValid(url) || /["<>`!?#]|\/\//.test(name)) return NOWHERE;
  // A bundler reads what follows a file's name as its options.
  if (rest && (kind === "image" || /\.(?!mdx?$|html$)\w+$/.test(name))) return NOWHERE;
  if (name) return { path: name };
  const anchor = decoded(rest.slice(1)) ?? "";
  // The second heading of one name has a number after it.
  const isKnown = [anchor, anchor.replace(/[-_]\d{1,3}$/, "")].some((id) =>
    anchors.has(lettersOf(id)),
  );
  return rest.startsWith("#") && isKnown ? null : NOWHERE;
}

/**
 * A site has addresses that its files do not show. Where a dead link harms no build, and the page
 * has links already that cannot be followed, one more such link is no sign of a mistake.
 */
function canTellDeadLinks(site: Site, files: Files, { path, before }: PageChange): boolean {
  if (!before || DIALECTS[site.generator].failsOnDeadLinks) return true;
  return before.targets.every((target) => {
    const found = target.kind === "link" && !target.doubtful ? classify(target, new Set()) : null;
    return !found || typeof found === "string" || followLink(site, files, path, found.path);
  });
}

export async function targetRisks(
  backend: Backend,
  site: Site,
  change: PageChange,
  allFiles: () => Promise<CatalogEntry[]>,
): Promise<string[]> {
  const { path, before, after } = change;
  const identity = ({ kind, url, doubtful }: Target): string => `${kind} ${doubtful} ${url}`;
  const had = new Set(before?.targets.map(identity));
  const added = new Map(after.targets.map((target) => [identity(target), target]));
  let files: Files | undefined;
  let tellsDeadLinks: boolean | undefined;

  async function follow({ kind }: Target, url: string): Promise<string | null> {
    const entries = await allFiles();
    files ??= indexFiles(
      site,
      [path, ...entries.map((entry) => entry.path)],
      site.generator === "docusaurus" ? await routeBasesOf(backend, site, entries) : [],
    );
    if (kind === "image") return followImage(site, files, path, url) ? null : NOWHERE;
    const found = followLink(site, files, path, url);
    const namesFile = /\.\w+$/.test(url);
    tellsDeadLinks ??= canTellDeadLinks(site, files, change);
    if (!found) return namesFile || tellsDeadLinks ? NOWHERE : null;
    const entry = entries.find((other) => other.path === found && isPage(site, found));
    if (!entry || site.generator !== "docusaurus") return null;
    const { draft, slug, id } = await fieldsOf(backend, entry);
    return draft || (!namesFile && (slug ?? id)) ? NOWHERE : null;
  }

  const risks: string[] = [];
  const anchors = anchorsOf(after);
  let followed = 0;
  for (const [key, target] of added) {
    const found = had.has(key) ? null : classify(target, anchors);
    const isInside = found !== null && typeof found !== "string";
    if (isInside && ++followed > MOST_FOLLOWED)
      return [...risks, "It adds too many links to check."];
    const problem = isInside ? await follow(target, found.path) : found;
    if (!problem) continue;
    const what = target.kind === "image" ? "an image" : "a link";
    const line = lineAt(after.text, target.offset);
    risks.push(`It adds ${what} on line ${line} that ${problem}: ${excerpt(target.url)}`);
    if (risks.length === SHOWN) break;
  }
  // Docusaurus makes a link of a bare address too, and fails if it cannot parse it.
  const urls = site.generator === "docusaurus" ? after.urls : [];
  const known = new Set(before?.urls);
  const invalid = urls.find((url) => !known.has(url) && !URL.canParse(url, "https://x"));
  return invalid ? [...risks, `It adds a link that is not valid: ${excerpt(invalid)}`] : risks;
}
