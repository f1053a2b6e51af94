/** Most runs of upkeep find nothing to do, and this finds that out in two Redis commands. */
import { SETTINGS_PATH } from "../core/paths.ts";
import { BUILD_DUE } from "../editing/build-hook.ts";
import { PROPOSALS } from "../editing/proposals/open-proposals.ts";
import { OUTBOX } from "../editing/queue/waiting-edits.ts";
import { channelsOf } from "../moderation/notices/deliver.ts";
import { waitingNoticesName } from "../moderation/notices/waiting-notices.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { PENDING, readEntries } from "../storage/catalog-index.ts";
import { pick } from "../storage/catalog.ts";
import { isPlaceholder, PLACEHOLDER } from "../storage/placeholder.ts";
import { settingsIn } from "../storage/settings-store.ts";

export interface AtRest {
  head: string;
  settings: Settings;
}

/** Null if git has a new commit, or if a purge, an edit, a pull request, a build or a notice is waiting. */
export async function atRest(backend: Backend): Promise<AtRest | null> {
  const { db, content } = backend;
  const names = [
    PENDING,
    OUTBOX,
    PROPOSALS,
    BUILD_DUE,
    ...channelsOf(backend).map(waitingNoticesName),
  ];
  const [waiting, listing] = await Promise.all([
    db.redis.exists(...names.map((name) => db.key(name))),
    readEntries(db, [SETTINGS_PATH, PLACEHOLDER.path]),
  ]);
  if (waiting > 0 || !listing || listing.entries.some(isPlaceholder)) return null;
  const { head, entries } = listing;
  if ((await content.head(head)) !== head) return null;
  const [entry = null] = pick([SETTINGS_PATH], entries);
  return { head, settings: (await settingsIn(backend, entry)).settings };
}
