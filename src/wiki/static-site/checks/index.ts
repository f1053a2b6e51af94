/**
 * Checks a change to the sources of a static site. This module and its parsers are loaded only by
 * a wiki that has a generator.
 */
import { isRefusal, refuse, type Refusal } from "../../../core/refusal.ts";
import type { Backend } from "../../../storage/backend.ts";
import type { CatalogEntry } from "../../../storage/catalog.ts";
import { externalLinks } from "../../markdown/links.ts";
import { targetRisks } from "./added-targets.ts";
import { changedConstructs, excerpt } from "./compare.ts";
import { newPageRisks } from "./new-page.ts";
import { isPage, keyOfPath, keysOfFields, type Site } from "./page-address.ts";
import { normalize, readPage, urlsIn, type Read } from "./read-page.ts";
import { Unparsable } from "./reading.ts";
import { addressFields, findOwner } from "./taken-addresses.ts";

export { keyOfPath };

export interface ChangedFile {
  path: string;
  /** Null for a new file. */
  current: CatalogEntry | null;
  before: string | null;
  after: string | Uint8Array | null;
}

export interface Inspection {
  /** Sentences for a moderator. With none, the change is prose alone. */
  risks: string[];
  /** Addresses that the change adds to the built site, for the link filter. */
  links: string[];
}

/** For all the parsing of one save. A page that takes longer is left to a moderator. */
const PARSE_MS = 800;
const ADDRESSES_MS = 700;

function refuseUnparsable(text: string, { line, message }: Unparsable): Refusal {
  const problem = { line, text: excerpt(normalize(text).split("\n")[line - 1] ?? ""), message };
  const advice = `The site could not be built with line ${line} of this page. ${message}`;
  return refuse("invalid-request", advice, { lines: [line], problems: [problem] });
}

/** Refuses a page whose address is another's. Gives false if that could not be found out. */
export async function checkAddresses(
  backend: Backend,
  site: Site,
  files: ChangedFile[],
  allFiles = (): Promise<CatalogEntry[]> => backend.catalog.all(),
): Promise<Refusal | boolean> {
  const keysOf = (path: string, text: ChangedFile["after"]): string[] =>
    typeof text === "string" && isPage(site, path)
      ? [keyOfPath(site, path) ?? "", ...keysOfFields(site, path, addressFields(text))]
      : [];
  const had = new Set(files.flatMap(({ path, before }) => keysOf(path, before)));
  const keys = files
    .flatMap(({ path, after }) => keysOf(path, after))
    .filter((key) => !had.has(key));
  if (keys.length === 0) return true;
  const own = new Set(files.map(({ path }) => path));
  const others = (await allFiles()).filter(({ path }) => !own.has(path));
  const owner = await findOwner(backend, site, keys, others, ADDRESSES_MS);
  if (owner === null || owner === "unknown") return owner === null;
  return refuse(
    "invalid-title",
    `On the site, this page would have the same address as "${owner.path}". Edit that page, or choose another title.`,
  );
}

function urlsOf(read: Read, text: string | null): string[] {
  return read && !(read instanceof Unparsable) ? read.urls : urlsIn([text ?? ""]);
}

/** `proseOnly` asks for the risks, which an editor who is never held does not need. */
export async function inspectChange(
  backend: Backend,
  site: Site,
  files: ChangedFile[],
  { proseOnly }: { proseOnly: boolean },
): Promise<Inspection | Refusal> {
  const deadline = performance.now() + PARSE_MS;
  // The link filter needs this later and remembers it. Done first, its time counts too.
  if (typeof files[0]?.after === "string") externalLinks(files[0].after);
  const read = (path: string, text: ChangedFile["after"]): Read =>
    typeof text === "string" ? readPage({ path, text }, site.generator, deadline) : null;
  const pages = files
    .filter(({ path }) => isPage(site, path))
    .map((file) => ({
      ...file,
      now: read(file.path, file.after),
      old: read(file.path, file.before),
    }));
  for (const { before, after, old, now } of pages) {
    // If the page did not parse before, the site has a plugin that the wiki does not know.
    const parsed = before === null || !(old instanceof Unparsable);
    const isMoved = pages.some((page) => page.before === after);
    if (now instanceof Unparsable && parsed && !isMoved)
      return refuseUnparsable(String(after), now);
  }

  let listing: Promise<CatalogEntry[]> | undefined;
  const allFiles = (): Promise<CatalogEntry[]> => (listing ??= backend.catalog.all());
  const isFree = await checkAddresses(backend, site, files, allFiles);
  if (isRefusal(isFree)) return isFree;

  async function risksOf({ path, before, after, old, now }: (typeof pages)[0]): Promise<string[]> {
    if (after === null) return [`It removes ${excerpt(path)}, which links or menus may name.`];
    if (!now || (!old && before !== null))
      return ["The page is too large or too complex to check."];
    if (now instanceof Unparsable || old instanceof Unparsable)
      return ["The wiki cannot parse the page as it was, so it cannot tell what changes."];
    const paths = old ? [] : (await allFiles()).map((entry) => entry.path);
    return [
      ...(old ? [] : newPageRisks(site, path, now, paths)),
      ...changedConstructs(old, now),
      ...(await targetRisks(backend, site, { path, before: old, after: now }, allFiles)),
    ];
  }

  const others = files.filter(({ path, current }) => current && !isPage(site, path));
  const risks = [
    ...(isFree ? [] : ["The wiki could not check in time that its address is free."]),
    ...others.map(
      ({ path }) => `It replaces or removes ${excerpt(path)}, which the build may use.`,
    ),
    ...(proseOnly ? (await Promise.all(pages.map(risksOf))).flat() : []),
  ];
  const had = new Set(pages.flatMap(({ old, before }) => urlsOf(old, before)));
  const links = pages.flatMap(({ now, after }) =>
    after === null ? [] : urlsOf(now, String(after)),
  );
  return { risks: proseOnly ? risks : [], links: links.filter((url) => !had.has(url)) };
}
