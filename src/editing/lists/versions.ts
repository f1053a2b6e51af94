import { parseSource } from "../../core/list-source.ts";
import { listPath, pagePath, type ListName } from "../../core/paths.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import type { ListVersion } from "./index-store.ts";
import { listOnPage } from "./page-list.ts";
import { mayContact } from "../../core/reach.ts";
import { readRemoteCopies, remoteVersion } from "./remote-copy.ts";
import { kindOf, type RuleKind } from "../../defences/links/rule.ts";

export interface RepositoryList {
  source: string;
  kind: RuleKind;
  path: string;
  isPage: boolean;
}

export function ownList(name: ListName): RepositoryList {
  return { source: name, kind: kindOf(name), path: listPath(name), isPage: false };
}

export function repositorySources({ links, site }: Settings): RepositoryList[] {
  return [...new Set(links.sources)].flatMap((source): RepositoryList[] => {
    const parsed = parseSource(source);
    if (!parsed || parsed.kind === "url") return [];
    const path = parsed.kind === "page" ? pagePath(site.pagesFolder, parsed.title) : parsed.path;
    return [{ source, kind: "link", path, isPage: /\.md$/i.test(path) }];
  });
}

export function remoteSources({ links }: Settings): string[] {
  return [...new Set(links.sources)].filter((source) => parseSource(source)?.kind === "url");
}

/** The remote sources that this deploy may download. */
export function reachableSources(backend: Backend, settings: Settings): string[] {
  return remoteSources(settings).filter((url) => mayContact(new URL(url).hostname, backend.online));
}

/** One round trip. Leaves out the files that do not exist. */
export async function repositoryVersions(
  { catalog }: Backend,
  lists: RepositoryList[],
): Promise<ListVersion[]> {
  const entries = await catalog.find(lists.map(({ path }) => path));
  return lists.flatMap(({ source, kind, isPage }, index) => {
    const blob = entries[index]?.blob;
    if (!blob) return [];
    const text = async (): Promise<string> => {
      const whole = await catalog.text(blob);
      return isPage ? listOnPage(whole) : whole;
    };
    return [{ source, kind, id: isPage ? `page-${blob}` : blob, text }];
  });
}

async function remoteVersions({ db }: Backend, settings: Settings): Promise<ListVersion[]> {
  const urls = remoteSources(settings);
  const copies = await readRemoteCopies(db, urls);
  return urls.flatMap((url, index) => {
    const copy = copies[index];
    return copy ? [remoteVersion(db, url, copy.id)] : [];
  });
}

/** The named lists and every source, as they are in force now. One round trip. */
export async function versionsInForce(
  backend: Backend,
  settings: Settings,
  names: readonly ListName[],
): Promise<ListVersion[]> {
  const found = await Promise.all([
    repositoryVersions(backend, [...names.map(ownList), ...repositorySources(settings)]),
    remoteVersions(backend, settings),
  ]);
  return found.flat();
}
