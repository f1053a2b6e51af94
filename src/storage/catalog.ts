import { blobText } from "./catalog-blobs.ts";
import {
  askForLastChange,
  readAllEntries,
  readEntries,
  readHead,
  rememberLastChange,
} from "./catalog-index.ts";
import type { CatalogEntry, LastChange, Listing } from "./catalog-index.ts";
import { syncCatalog } from "./catalog-sync.ts";
import { StoreUnavailable, type ContentStore } from "./content-store.ts";
import type { Database } from "./database.ts";
import { shareRuns } from "./in-turn.ts";
import { isPlaceholder } from "./placeholder.ts";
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
  /** For a reader: with the text cached, GitHub is not asked, and the last change may be unknown. */
  textAndChange(entry: CatalogEntry): Promise<[string, LastChange]>;
  /** The commit at which the catalog stands. Null when Redis cannot say promptly. */
  head(): Promise<string | null>;
  /** Fills an empty repository, or one whose set-up was cut short. */
  setUp(): Promise<void>;
  /** Whether all that `find` and `all` have answered came from Redis, and still holds. */
  isCurrent(): Promise<boolean>;
}

export interface CatalogHooks {
  /** Keeps the filling of a cache alive after the reply, so that no reader waits for it. */
  later(this: void, work: Promise<unknown>): void;
  /** Fills an empty repository, or one whose set-up was cut short. */
  setUp?(): Promise<void>;
  /** The catalog was missing and has been built, so the other caches need building too. */
  onBuilt?(): void;
  /** The repository is on this machine, so a reader may as well wait for its history. */
  isLocal?: boolean;
}

type Found = Listing | { head: null; entries: CatalogEntry[] };

const sharedListing = shareRuns<CatalogEntry[]>();
const listings = new WeakMap<ContentStore, Listing>();

async function listHead(content: ContentStore): Promise<CatalogEntry[] | null> {
  const head = await content.head(listings.get(content)?.head);
  if (!head) return null;
  const known = listings.get(content);
  if (known?.head === head) return known.entries;
  const entries = ((await content.list(head)) ?? []).map((file) => ({ ...file, head, last: null }));
  listings.set(content, { head, entries });
  return entries;
}

async function listFromGit(content: ContentStore, hooks: CatalogHooks): Promise<CatalogEntry[]> {
  const files = await listHead(content);
  const isBare = files === null || (files.length === 1 && files.every(isPlaceholder));
  if (!isBare || !hooks.setUp) return files ?? [];
  await hooks.setUp();
  return (await listHead(content)) ?? [];
}

/** With Redis down every look-up is in the same whole listing, which is folded only once. */
const folded = new WeakMap<CatalogEntry[], Map<string, CatalogEntry[]>>();

export function pick(paths: string[], entries: CatalogEntry[]): (CatalogEntry | null)[] {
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

  /** Null stands for an answer from git, which may have been a late one. */
  const headsSeen = new Set<string | null>();
  const head = (): Promise<string | null> =>
    redisOrGit(
      db,
      () => readHead(db),
      () => Promise.resolve(null),
    );

  async function entries(read: () => Promise<Listing | null>): Promise<CatalogEntry[]> {
    const unlisted = async (): Promise<Found> => ({ head: null, entries: await fromGit() });
    const fromRedis = async (): Promise<Found> => {
      const cached = await read();
      if (cached) return cached;
      const listed = await unlisted();
      const building = syncCatalog(db, content).then(() => hooks.onBuilt?.());
      // Git may answer the reader first, and the function must not be frozen half-way.
      hooks.later(building);
      await building;
      return listed;
    };
    const found = await redisOrGit(db, fromRedis, unlisted);
    headsSeen.add(found.head);
    return found.entries;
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

  // The head holds this very text, so it serves as a base for editing when history is out of reach.
  const unknownChange = (entry: CatalogEntry): LastChange => ({
    revision: entry.head,
    author: null,
    time: null,
  });

  async function lastChange(entry: CatalogEntry): Promise<LastChange> {
    if (entry.last) return entry.last;
    const unknown = unknownChange(entry);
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

  async function textAndChange(entry: CatalogEntry): Promise<[string, LastChange]> {
    let change: Promise<LastChange> | undefined;
    const lookUp = (): void => {
      change ??= lastChange(entry);
      // It is awaited below, unless reading the text fails first.
      change.catch(() => undefined);
    };
    if (entry.last || hooks.isLocal) lookUp();
    const text = await blobText(db, content, entry.blob, hooks.later, lookUp);
    if (!change) hooks.later(askForLastChange(db, entry));
    return [text, await (change ?? unknownChange(entry))];
  }

  return {
    find: async (paths) => (paths.length === 0 ? [] : pick(paths, await entriesLike(paths))),
    all: () => entries(() => readAllEntries(db)),
    text: (blob) => blobText(db, content, blob, hooks.later),
    lastChange,
    textAndChange,
    head,
    setUp: async () => hooks.setUp?.(),
    async isCurrent() {
      if (headsSeen.size > 1 || headsSeen.has(null)) return false;
      return headsSeen.size === 0 || headsSeen.has(await head());
    },
  };
}
