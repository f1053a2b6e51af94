/** Follows a link or an image within the site, by the repository's files alone. */
import { posix } from "node:path";
import {
  addressKey,
  addressOfName,
  basePathOf,
  isPage,
  rootsOf,
  type Site,
} from "./page-address.ts";

export interface Files {
  paths: Set<string>;
  /** Pages by their exact address, and by its key. */
  byAddress: Map<string, string>;
  byKey: Map<string, string>;
  /** The path under which Docusaurus shows the pages, if its configuration says. */
  routeBases: string[];
}

const IMAGE = /\.(?:png|jpe?g|gif|webp|avif|svg)$/i;

export function indexFiles(site: Site, paths: string[], routeBases: string[]): Files {
  const addresses = paths
    .filter((path) => isPage(site, path) && !/\/(?:\.|_(?!index\.))/.test(path))
    .map((path) => [addressOfName(site, path.slice(site.pagesFolder.length + 1)), path] as const);
  return {
    paths: new Set(paths),
    routeBases,
    byAddress: new Map(addresses),
    byKey: new Map(addresses.map(([address, path]) => [addressKey(address), path])),
  };
}

/** The build copies an image into the site, so it must lie among the pages or the site's assets. */
export function followImage(site: Site, files: Files, from: string, url: string): string | null {
  if (!IMAGE.test(url)) return null;
  const inRoots = (folders: string[]): string[] =>
    rootsOf(site).flatMap((root) => folders.map((folder) => root + folder));
  if (url.startsWith("/")) {
    const own = { astro: ["public"], docusaurus: ["static"], hugo: ["static"] }[
      site.generator as string
    ];
    const folders = own ? inRoots(own) : [`${site.pagesFolder}/public`];
    return folders.map((folder) => folder + url).find((path) => files.paths.has(path)) ?? null;
  }
  const path = posix.join(posix.dirname(from), url);
  const importsImages = site.generator === "astro" || site.generator === "docusaurus";
  const folders = [site.pagesFolder, ...(importsImages ? inRoots(["src/assets", "static"]) : [])];
  const isAllowed = folders.some((folder) => path.startsWith(`${folder}/`));
  return isAllowed && files.paths.has(path) ? path : null;
}

/** What a link from the site's root has before the page's own address. */
function prefixesOf(site: Site, files: Files): string[] {
  const base = basePathOf(site);
  if (site.generator === "vitepress") return [""];
  if (site.generator === "docusaurus") return [...(site.url ? [base] : []), ...files.routeBases];
  return [base, ""];
}

function followAddress(site: Site, files: Files, from: string, url: string): string | undefined {
  const { generator, pagesFolder } = site;
  const name = from.slice(pagesFolder.length + 1);
  if (generator === "vitepress") {
    const page = url.replace(/\.html$/, "").replace(/\/$/, "/index");
    const path = `${posix.join(url.startsWith("/") ? pagesFolder : posix.dirname(from), page)}.md`;
    return files.paths.has(path) && isPage(site, path) ? path : undefined;
  }
  if (url.startsWith("/")) {
    const prefix = prefixesOf(site, files).find((start) => `${url}/`.startsWith(`${start}/`));
    if (prefix === undefined) return undefined;
    const address = url.slice(prefix.length + 1).replace(/\/$/, "");
    if (generator === "docusaurus") return files.byAddress.get(address);
    const key = addressKey(address.replace(/(?:\/?index)?\.html$/, ""));
    // Starlight shows a page that has no translation under each language's folder.
    const [, language, rest = ""] = /^([a-z]{2}(?:-[a-z]{2})?)(?:\/(.*))?$/.exec(key) ?? [];
    const isFallback = generator === "astro" && name.toLowerCase().startsWith(`${language}/`);
    return files.byKey.get(key) ?? (isFallback ? files.byKey.get(rest) : undefined);
  }
  // Where these lead depends on settings that the wiki cannot see, and a miss fails the build.
  if (generator === "docusaurus" || (generator === "mkdocs" && /\.\w+$/.test(url)))
    return undefined;
  return [addressOfName(site, name), posix.dirname(name)]
    .map((base) => posix.join(base, url.replace(/\.html$/, "")))
    .filter((address) => !address.startsWith(".."))
    .map((address) => files.byKey.get(addressKey(address.replace(/^\.\/?$/, ""))))
    .find(Boolean);
}

/** The file that a link leads to, or null. `url` is decoded, and has no query or fragment. */
export function followLink(site: Site, files: Files, from: string, url: string): string | null {
  if (IMAGE.test(url)) return followImage(site, files, from, url);
  if (!/\.mdx?$/i.test(url)) return followAddress(site, files, from, url) ?? null;
  const path = posix.join(url.startsWith("/") ? site.pagesFolder : posix.dirname(from), url);
  const address = addressOfName(site, path.slice(site.pagesFolder.length + 1));
  return isPage(site, path) && files.paths.has(path) && files.byAddress.has(address) ? path : null;
}
