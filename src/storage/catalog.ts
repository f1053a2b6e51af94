import { blobText } from "./catalog-blobs.ts";
import { readAllEntries, readEntries, rememberLastChange } from "./catalog-index.ts";
import type { CatalogEntry, LastChange } from "./catalog-index.ts";
import { syncCatalog } from "./catalog-sync.ts";
import { StoreUnavailable, type ContentStore } from "./content-store.ts";
import type { Database } from "./database.ts";
import { shareRuns } from "./in-turn.ts";
import { redisOrGit } from "./redis-or-git.ts";
import { foldPath, OWN_FOLDER, plainPath } from "../core/paths.ts";

export type { CatalogEntry, LastChange };

/** The files at the branch head, cached in Redis. With Redis down, reads go to git. */
export interface Catalog {
  /** One round trip. An exact path wins; else one with the same `foldPath`. */
  find(paths: string[]): Promise<(CatalogEntry | null)[]>;
  all(): Promise<CatalogEntry[]>;
  /** Decoded text. Blobs never change, so anything derived from one can be cached by its id. */
  text(blob: string): Promise<string>;
  lastChange(entry: CatalogEntry): Promise<LastChange>;
}

export interface CatalogHooks {
  /** Keeps the filling of a cache alive after the reply, so that no reader waits for it. */
  later(this: void, work: Promise<unknown>): void;
  /** Makes the first commit of an empty repository. */
  setUp?(): Promise<void>;
  /** The catalog was missing and has been built, so the other caches need building too. */
  onBuilt?(): void;
}

const sharedListing = shareRuns<CatalogEntry[]>();
const listings = new WeakMap<ContentStore, { head: string; entries: CatalogEntry[] }>();

async function listFromGit(content: ContentStore, hooks: CatalogHooks): Promise<CatalogEntry[]> {
  const head = (await content.head()) ?? (await hooks.setUp?.().then(() => content.head()));
  if (!head) return [];
  const known = listings.get(content);
  if (known?.head === head) return known.entries;
  const entries = ((await content.list(head)) ?? []).map((file) => ({ ...file, head, last: null }));
  listings.set(content, { head, entries });
  return entries;
}

/** With Redis down every look-up is in the same whole listing, which is folded only once. */
const folded = new WeakMap<CatalogEntry[], Map<string, CatalogEntry[]>>();

function pick(paths: string[], entries: CatalogEntry[]): (CatalogEntry | null)[] {
  const byFold = folded.get(entries) ?? Map.groupBy(entries, (entry) => foldPath(entry.path));
  folded.set(entries, byFold);
  return paths.map((path) => {
    const alike = byFold.get(foldPath(path)) ?? [];
    const at = (place: string): CatalogEntry | undefined =>
      alike.find((entry) => entry.path === place);
    // A site may have a `settings.json` of its own, so Hedgerow's folder comes first.
    return at(OWN_FOLDER + plainPath(path)) ?? at(path) ?? alike[0] ?? null;
  });
}

export function openCatalog(db: Database, content: ContentStore, hooks: CatalogHooks): Catalog {
  // With Redis slow every look-up asks git too, which must not spend GitHub's quota many times over.
  const fromGit = (): Promise<CatalogEntry[]> =>
    sharedListing(content, () => listFromGit(content, hooks));

  function entries(read: () => Promise<CatalogEntry[] | null>): Promise<CatalogEntry[]> {
    const fromRedis = async (): Promise<CatalogEntry[]> => {
      const cached = await read();
      if (cached) return cached;
      const listed = await fromGit();
      const building = syncCatalog(db, content).then(() => hooks.onBuilt?.());
      // Git may answer the reader first, and the function must not be frozen half-way.
      hooks.later(building);
      await building;
      return listed;
    };
    return redisOrGit(db, fromRedis, fromGit);
  }

  let batch: { paths: string[][]; found: Promise<CatalogEntry[]> } | undefined;

  /** Look-ups made side by side, such as a page's and its sidebar's, are billed as one command. */
  function entriesLike(paths: string[]): Promise<CatalogEntry[]> {
    if (!batch) {
      const wanted: string[][] = [];
      const found = Promise.resolve().then(() => {
        batch = undefined;
        return entries(() => readEntries(db, wanted.flat()));
      });
      batch = { paths: wanted, found };
    }
    batch.paths.push(paths);
    return batch.found;
  }

  async function lastChange(entry: CatalogEntry): Promise<LastChange> {
    if (entry.last) return entry.last;
    // The head holds this very text, so it serves as a base for editing when history is out of reach.
    const unknown = { revision: entry.head, author: null, time: null };
    try {
      const [commit] = await content.history({ path: entry.path, from: entry.head, limit: 1 });
      if (!commit) return unknown;
      entry.last = { revision: commit.revision, author: commit.author.name, time: commit.time };
      hooks.later(rememberLastChange(db, entry));
      return entry.last;
    } catch (error) {
      if (error instanceof StoreUnavailable) return unknown;
      throw error;
    }
  }

  return {
    find: async (paths) => (paths.length === 0 ? [] : pick(paths, await entriesLike(paths))),
    all: () => entries(() => readAllEntries(db)),
    text: (blob) => blobText(db, content, blob, hooks.later),
    lastChange,
  };
}
