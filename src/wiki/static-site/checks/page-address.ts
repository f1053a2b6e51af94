/** Which address of the built site a file takes. */
import { posix } from "node:path";
import { slug } from "github-slugger";
import type { SiteGenerator } from "./dialects.ts";
import type { Fields } from "./front-matter.ts";

export interface Site {
  generator: SiteGenerator;
  pagesFolder: string;
  /** Where the built site shows the pages, if the owner has said. */
  url?: string | undefined;
}

const PAGE_ENDING = /\.(?:mdx?|markdown|mdoc|html?|astro|[jt]sx?)$/i;
const FOLDER_PAGE = /^(?:_?index|readme)$/i;
const NUMBER_PREFIX = /^\d+\s*[-_.]+\s*(?=[^-_.\s])/;
/** Folders beside the pages whose files are published at the site's root. */
const PUBLIC_FOLDERS = ["public", "static", "src/pages"];

export function isPage({ pagesFolder }: Site, path: string): boolean {
  return path.startsWith(`${pagesFolder}/`) && /\.mdx?$/i.test(path);
}

/** The path of a page's address as its generator spells it, with no slash at either end. */
export function addressOfName({ generator }: Site, name: string): string {
  let parts = name.replace(PAGE_ENDING, "").split("/");
  const isDocusaurus = generator === "docusaurus";
  if (isDocusaurus && parts.at(-1)?.toLowerCase() === parts.at(-2)?.toLowerCase()) parts.pop();
  else if (FOLDER_PAGE.test(parts.at(-1) ?? "")) parts.pop();
  if (isDocusaurus) parts = parts.map((part) => part.replace(NUMBER_PREFIX, ""));
  return parts.join("/");
}

/** Addresses that any generator or host may take for one have one key. */
export function addressKey(address: string): string {
  const parts = address.normalize("NFKD").replace(/\p{M}/gu, "").split("/");
  return parts
    .map((part) => slug(part).replace(/[-_]+/g, "-") || part)
    .filter(Boolean)
    .join("/");
}

/** The folders that the site's root may be, since the pages can lie at any depth below it. */
export function rootsOf({ pagesFolder }: Site): string[] {
  const parts = pagesFolder.split("/");
  return parts.map((_, depth) => parts.slice(0, depth).join("/")).map((root) => root && `${root}/`);
}

export function basePathOf({ url }: Site): string {
  return url ? new URL(url).pathname.replace(/\/$/, "") : "";
}

/** The key of the address that a file takes by its path; null if it takes none. */
export function keyOfPath(site: Site, path: string): string | null {
  // Only Astro puts the pages at the site's root and has a folder of other pages there too.
  const beside = site.generator === "docusaurus" ? [] : PUBLIC_FOLDERS;
  const folders = rootsOf(site).flatMap((root) => beside.map((name) => root + name));
  const folder = [site.pagesFolder, ...folders].find((name) => path.startsWith(`${name}/`));
  if (!folder || !PAGE_ENDING.test(path)) return null;
  return addressKey(addressOfName(site, path.slice(folder.length + 1)));
}

/** The keys of the addresses that a page's front matter asks for. */
export function keysOfFields(site: Site, path: string, fields: Fields): string[] {
  const name = path.slice(site.pagesFolder.length + 1);
  const folder = addressOfName(site, posix.join(posix.dirname(name), "index"));
  const base = basePathOf(site);
  const names = ["slug", "url", "permalink", "aliases", "redirect_from"];
  if (site.generator === "docusaurus") names.push("id");
  return Object.entries(fields).flatMap(([field, values]) =>
    [values].flat().flatMap((value: unknown) => {
      if (typeof value !== "string" || !names.includes(field.toLowerCase())) return [];
      const fromRoot = value.startsWith("/") || site.generator === "astro" || field === "url";
      const inSite = base && value.startsWith(`${base}/`) ? value.slice(base.length) : value;
      // Hugo's slug replaces the last part of the address, which for an index is its folder.
      const isBundle = site.generator === "hugo" && /(?:^|\/)index\.md$/.test(name);
      const from = fromRoot ? "" : isBundle ? posix.dirname(folder) : folder;
      const address = posix.join("/", from, inSite);
      return addressKey(address.replace(/(?:\/index)?(?:\.html)?$/, ""));
    }),
  );
}
