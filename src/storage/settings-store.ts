import { LRUCache } from "lru-cache";
import { decodeText } from "../core/decode-text.ts";
import { SETTINGS_PATH, plainPath } from "../core/paths.ts";
import { isRefusal } from "../core/refusal.ts";
import type { Backend } from "./backend.ts";
import type { CatalogEntry } from "./catalog.ts";
import { StoreUnavailable } from "./content-store.ts";
import { parseSettings, type ParsedSettings } from "../settings/parse.ts";
import { PUBLISHED_SETTINGS } from "../settings/published.ts";
import { DEFAULT_SETTINGS, type Settings } from "../settings/schema.ts";

export interface SettingsState extends ParsedSettings {
  /** Why `settings.json` is not in force, in which case these are the last good settings. */
  problem: string | null;
}

const DEFAULTS: ParsedSettings = { settings: DEFAULT_SETTINGS, stored: {} };
const REVISIONS_SEARCHED = 50;

const states = new LRUCache<string, SettingsState>({ max: 16 });

/** Git, not a cache, says what was last good, so the answer survives a wiped Redis. */
async function lastGoodInGit(
  { content }: Backend,
  { path, head }: CatalogEntry,
): Promise<ParsedSettings> {
  const commits = await content.history({
    path,
    from: head,
    limit: REVISIONS_SEARCHED,
  });
  for (const { revision } of commits) {
    const file = await content.read(path, revision);
    const parsed = file ? parseSettings(decodeText(file.bytes)) : DEFAULTS;
    if (!isRefusal(parsed)) return parsed;
  }
  return DEFAULTS;
}

async function lastPublished({ db }: Backend, fault: unknown): Promise<ParsedSettings> {
  if (!(fault instanceof StoreUnavailable)) throw fault;
  const parsed = parseSettings((await db.redis.get<string>(db.key(PUBLISHED_SETTINGS))) ?? "");
  if (isRefusal(parsed)) throw fault;
  return parsed;
}

export async function settingsIn(
  backend: Backend,
  entry: CatalogEntry | null,
): Promise<SettingsState> {
  if (!entry || plainPath(entry.path) !== SETTINGS_PATH) return { ...DEFAULTS, problem: null };
  // What stands in for a broken file depends on the history before it.
  const brokenKey = `${entry.blob} ${entry.head}`;
  const known = states.get(entry.blob) ?? states.get(brokenKey);
  if (known) return known;

  const parsed = parseSettings(await backend.catalog.text(entry.blob));
  if (!isRefusal(parsed)) {
    const state = { ...parsed, problem: null };
    states.set(entry.blob, state);
    return state;
  }
  const lastGood = await lastGoodInGit(backend, entry).catch((fault: unknown) =>
    lastPublished(backend, fault),
  );
  const state = { ...lastGood, problem: parsed.message };
  states.set(brokenKey, state);
  return state;
}

/** One Redis command, so a change is in force on the next request. */
export async function settingsState(backend: Backend): Promise<SettingsState> {
  const [entry = null] = await backend.catalog.find([SETTINGS_PATH]);
  return settingsIn(backend, entry);
}

export async function loadSettings(backend: Backend): Promise<Settings> {
  return (await settingsState(backend)).settings;
}

/** Hands the settings to the edge, which cannot read git. */
export async function publishSettings({ db }: Backend, settings: Settings): Promise<void> {
  await db.redis.set(db.key(PUBLISHED_SETTINGS), JSON.stringify(settings));
}
