import { isRefusal } from "../../../core/refusal.ts";
import { parseTitle } from "../../../core/title.ts";
import { categoryTitle } from "../../category.ts";
import { decodeLeniently } from "../../markdown/targets.ts";
import { mendTitle } from "../names.ts";
import type { Remark } from "../source.ts";
import { NAMESPACE, type Site } from "./source.ts";

export function splitNamespace(site: Site, title: string): { namespace: number; rest: string } {
  const colon = title.indexOf(":");
  const prefix = title.slice(0, Math.max(colon, 0)).replaceAll("_", " ").trim().toLowerCase();
  for (const [namespace, names] of prefix ? site.namespaces : []) {
    if (names.some((name) => name.toLowerCase() === prefix)) {
      return { namespace, rest: title.slice(colon + 1).trim() };
    }
  }
  return { namespace: 0, rest: title };
}

export function inNamespace(site: Site, namespace: number, name: string): string {
  return `${site.namespaces.get(namespace)?.[0]}:${name}`;
}

/** The title that an address of the old wiki names. Empty for its front page, null for no page. */
export function titleInUrl(site: Site, url: URL): string | null {
  const { host, pathname, searchParams } = url;
  if (host !== new URL(site.url).host) return null;
  const folder = [`${site.script}/`, site.articlePath.replace("$1", "")].find((start) =>
    pathname.startsWith(start),
  );
  const title =
    pathname === site.script
      ? (searchParams.get("title") ?? "")
      : folder && decodeLeniently(pathname.slice(folder.length));
  return title?.replaceAll("_", " ").trim() ?? null;
}

/** The nearest title that this wiki allows. MediaWiki gives slashes and dots no meaning. */
export function nearestTitle(title: string): string {
  const mended = mendTitle(title);
  const flat = mendTitle(title.replaceAll("/", "∕").slice(0, 75));
  const valid = [mended, flat, `Page ${flat.replaceAll(":", " ")}`.trim()]
    .map(parseTitle)
    .find((one): one is string => !isRefusal(one));
  return valid ?? "Page";
}

/** A category lists its members only under the English prefix, so `Kategorie:Bäume` takes that. */
export function renamePages(site: Site, titles: string[], remarks: Remark[]): Map<string, string> {
  const renamed = rename(titles, remarks);
  for (const [old, title] of renamed) {
    const { namespace, rest } = splitNamespace(site, title);
    if (namespace === NAMESPACE.category) renamed.set(old, nearestTitle(categoryTitle(rest)));
  }
  return renamed;
}

/** The new name for each old one: the same, unless that is invalid here. */
export function rename(names: string[], remarks: Remark[]): Map<string, string> {
  const taken = new Set(names);
  const renamed = names.map((old): [string, string] => {
    const nearest = nearestTitle(old);
    if (nearest === old) return [old, old];
    let name = nearest;
    for (let copy = 2; taken.has(name); copy++) name = `${nearest} (${copy})`;
    taken.add(name);
    remarks.push({ kind: "note", path: old, message: `its name is "${name}"` });
    return [old, name];
  });
  return new Map(renamed);
}
