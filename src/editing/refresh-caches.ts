import { setTimeout as sleep } from "node:timers/promises";
import {
  contentTag,
  existenceTag,
  TAG_ALL,
  TAG_ANY_CHANGE,
  TAG_ANY_TITLE,
} from "../core/cache-tags.ts";
import { logFault } from "../core/log-line.ts";
import {
  SETTINGS_PATH,
  plainPath,
  foldPath,
  isListPath,
  isOwnPath,
  titleOfPath,
} from "../core/paths.ts";
import { prebuildIndexes } from "./lists/prebuild.ts";
import { sourcePaths } from "./lists/sources.ts";
import type { Settings } from "../settings/schema.ts";
import { loadSettings, publishSettings } from "../storage/settings-store.ts";
import type { Backend } from "../storage/backend.ts";
import {
  askForRefresh,
  clearPendingChanges,
  readPendingChanges,
  type PendingChange,
} from "../storage/catalog-index.ts";
import type { FileChange } from "../storage/content-store.ts";
import { inBatches } from "../storage/stored-keys.ts";
import { indexChanges, rebuildIndexes } from "../wiki/indexing.ts";
import { requestBuild } from "./build-hook.ts";

// Netlify lets a tag be purged twice in five seconds.
const LIMIT_WAITS_MS = [5500, 5500];
// These outlast a short outage, and end within the minute that a function may run.
const OUTAGE_WAITS_MS = [10_000, 20_000];
const MOST_TAGS = 100;
const MOST_LOOK_UPS = 40;
const PARALLEL_LOOK_UPS = 8;
const SHARED_TAGS = [TAG_ALL, TAG_ANY_CHANGE, TAG_ANY_TITLE];

type Changes = FileChange[] | null;

function touchesSettings(changes: Changes): boolean {
  return changes?.some(({ path }) => plainPath(path) === SETTINGS_PATH) ?? true;
}

function altersFiles({ changes }: PendingChange): boolean {
  return changes?.some(({ before, blob }) => before !== blob) ?? true;
}

function tagsFor(changes: Changes): string[] {
  if (!changes || touchesSettings(changes)) return [TAG_ALL];
  const tags = new Set([TAG_ANY_CHANGE]);
  for (const { path, before, blob } of changes) {
    tags.add(contentTag(path));
    if (before === null || blob === null) tags.add(existenceTag(path)).add(TAG_ANY_TITLE);
  }
  return tags.size > MOST_TAGS ? [TAG_ALL] : [...tags];
}

/** Rebuilds what hangs on the settings and lists, once the catalog shows the change. */
async function refreshDefences(
  backend: Backend,
  before: Settings,
  changes: Changes,
): Promise<void> {
  if (touchesSettings(changes)) {
    const settings = await loadSettings(backend);
    await Promise.all([publishSettings(backend, settings), prebuildIndexes(backend, settings)]);
    const pagesMoved = settings.site.pagesFolder !== before.site.pagesFolder;
    if (pagesMoved) await rebuildIndexes(backend, settings);
    return;
  }
  const sources = sourcePaths(before).map(foldPath);
  if (changes?.some(({ path }) => isListPath(path) || sources.includes(foldPath(path)))) {
    await prebuildIndexes(backend, before);
  }
}

async function tryPurge(backend: Backend, tags: string[]): Promise<boolean> {
  try {
    await backend.purge(tags);
    return true;
  } catch (error) {
    logFault("purging the CDN", error);
    return false;
  }
}

/** Every save purges the shared tags, so a busy wiki meets their limit. Its pages need not wait. */
async function purgeOwnTags(backend: Backend, tags: string[]): Promise<boolean> {
  const own = tags.filter((tag) => !SHARED_TAGS.includes(tag));
  return own.length > 0 && tryPurge(backend, own);
}

/** One tag over its limit gets a whole purge refused, so each shared tag goes by itself. */
async function purgeApart(backend: Backend, tags: string[]): Promise<string[]> {
  const groups = Map.groupBy(tags, (tag) => (SHARED_TAGS.includes(tag) ? tag : "own"));
  if (groups.size === 1) return tags;
  const left = [...groups.values()].map(async (group) =>
    (await tryPurge(backend, group)) ? [] : group,
  );
  return (await Promise.all(left)).flat();
}

async function retryPurge(backend: Backend, tags: string[]): Promise<boolean> {
  for (const wait of LIMIT_WAITS_MS) {
    await sleep(wait);
    if (await tryPurge(backend, tags)) return true;
  }
  let left = await purgeApart(backend, tags);
  for (const wait of OUTAGE_WAITS_MS) {
    if (left.length === 0) break;
    await sleep(wait);
    left = (await tryPurge(backend, left)) ? [] : await purgeApart(backend, left);
  }
  return left.length === 0;
}

/** Purges now, or goes on trying after the reply, and at last leaves it to upkeep. */
export async function purgeSoon(backend: Backend, tags: string[]): Promise<void> {
  if (await tryPurge(backend, tags)) return;
  backend.later(retryPurge(backend, tags).then(async (done) => done || askForRefresh(backend.db)));
}

/** The record of a change is cleared last, so whatever a fault leaves undone is done again by upkeep. */
async function refreshFor(
  backend: Backend,
  settings: Settings,
  changes: Changes,
  pending: PendingChange[],
  catalogReady?: Promise<void>,
): Promise<boolean> {
  const [catalog, ...caches] = await Promise.allSettled([
    catalogReady,
    Promise.resolve(catalogReady).then(() => refreshDefences(backend, settings, changes)),
    // Sent in the same request as the catalog's move and after it, which saves a round trip.
    changes ? indexChanges(backend, settings, changes) : rebuildIndexes(backend, settings),
  ]);
  const faults = [catalog, ...caches].filter((result) => result.status === "rejected");
  if (faults[0]) logFault("updating caches", faults[0].reason);

  const tags = tagsFor(changes);
  const purged = await tryPurge(backend, tags);
  const finish = async (): Promise<void> => {
    const done = (purged || (await retryPurge(backend, tags))) && faults.length === 0;
    if (done)
      await Promise.all([
        clearPendingChanges(backend.db, pending),
        // Builds are billed, and the site shows none of Hedgerow's own files.
        changes?.every(({ path }) => isOwnPath(path)) || !pending.some(altersFiles)
          ? null
          : requestBuild(backend, settings),
      ]);
  };
  backend.later(finish());
  return (purged || (await purgeOwnTags(backend, tags))) && catalog.status === "fulfilled";
}

/** Tells the caches and the CDN of one commit. Gives whether readers now see it. */
export function refreshCaches(
  backend: Backend,
  settings: Settings,
  change: PendingChange,
  catalogReady: Promise<void>,
): Promise<boolean> {
  return refreshFor(backend, settings, change.changes, [change], catalogReady);
}

/** Pending changes come in no order, so each file is given as the catalog has it now. */
async function latestChanges({ catalog }: Backend, pending: PendingChange[]): Promise<Changes> {
  if (pending.some(({ changes }) => changes === null)) return null;
  const byPath = [
    ...Map.groupBy(
      pending.flatMap(({ changes }) => changes ?? []),
      ({ path }) => path,
    ),
  ];
  const entries = await catalog.find(byPath.map(([path]) => path));
  return byPath.map(([path, changes], index) => {
    const existedThroughout = changes.every(({ before, blob }) => before !== null && blob !== null);
    const entry = entries[index];
    return {
      path,
      before: existedThroughout ? (changes[0]?.before ?? null) : null,
      blob: entry?.path === path ? entry.blob : null,
    };
  });
}

/** Notes who last changed each page, so that no reader waits for GitHub to say. */
async function lookUpAuthors(
  backend: Backend,
  settings: Settings,
  changes: Changes,
): Promise<void> {
  const paths = (changes ?? [])
    .filter(({ path, blob }) => blob && titleOfPath(settings.site.pagesFolder, path) !== null)
    .map(({ path }) => path);
  const entries = await backend.catalog.find(paths);
  const unknown = entries.filter((entry) => entry !== null).filter(({ last }) => !last);
  // A page that is left over asks again when it is next rendered.
  for (const batch of inBatches(unknown.slice(0, MOST_LOOK_UPS), PARALLEL_LOOK_UPS))
    await Promise.all(batch.map((entry) => backend.catalog.lastChange(entry)));
}

/** Tells the caches and the CDN of whatever the catalog has seen and they have not. */
export async function refreshPending(backend: Backend): Promise<void> {
  const pending = await readPendingChanges(backend.db);
  if (pending.length === 0) return;
  const [settings, changes] = await Promise.all([
    loadSettings(backend),
    latestChanges(backend, pending),
  ]);
  await lookUpAuthors(backend, settings, changes).catch((error: unknown) =>
    logFault("looking up authors", error),
  );
  await refreshFor(backend, settings, changes, pending);
}
