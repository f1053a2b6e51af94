import { SECOND } from "../../../core/clock.ts";
import { PUBLISHED_SETTINGS } from "../../../settings/published.ts";
import type { Settings } from "../../../settings/schema.ts";
import type { Database } from "../../../storage/database.ts";
import { compilePolicy, withDefaults, type Policy } from "../policy.ts";

const KEPT_MS = 55 * SECOND;
const RETRY_MS = 2 * SECOND;
const VIEWS_PER_LOAD = 10;

export interface EdgeSettings {
  policy: Policy;
  siteName: string;
  /** Null until the settings have been read. */
  pagesFolder: string | null;
  seasoning: Pick<Settings["accounts"], "autoconfirmDays" | "autoconfirmEdits">;
}

/** The origin checked these before it published them; an older release may have left keys out. */
function fromPublished(published: Partial<Settings>): EdgeSettings {
  const { gate, site, accounts, throttle, underAttackUntil } = published;
  return {
    policy: compilePolicy({ underAttackUntil, throttle, gate: withDefaults(gate) }),
    siteName: site?.name ?? "Wiki",
    pagesFolder: site?.pagesFolder ?? null,
    // Without the settings, only a group vouches for an account.
    seasoning: accounts ?? { autoconfirmDays: Infinity, autoconfirmEdits: Infinity },
  };
}

/** The last settings that this edge process saw: the defaults until Redis has answered once. */
export class SettingsCache {
  current = fromPublished({});
  hasHeardFromRedis = false;
  #db: Database;
  /** Starts anywhere, so that processes of any lifetime average one load in ten views. */
  #views = Math.floor(Math.random() * VIEWS_PER_LOAD);
  #freshUntil = 0;
  #loading: Promise<void> | null = null;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The load under way, if the settings are stale. One command a minute at most. */
  refreshIfStale(): Promise<void> | null {
    return this.#loading ?? (this.#db.clock() < this.#freshUntil ? null : this.refresh());
  }

  /** The same for every tenth view only: a reader's view is allowed under nearly any settings. */
  refreshForView(): Promise<void> | null {
    return ++this.#views % VIEWS_PER_LOAD === 0 ? this.refreshIfStale() : null;
  }

  refresh(): Promise<void> {
    this.#freshUntil = this.#db.clock() + RETRY_MS;
    const loading = this.#db.redis
      .get<string>(this.#db.key(PUBLISHED_SETTINGS))
      .then((published) => {
        this.hasHeardFromRedis = true;
        // A later load knows better than this one.
        if (published === null || this.#loading !== loading) return;
        this.current = fromPublished(JSON.parse(published) as Partial<Settings>);
        this.#freshUntil = this.#db.clock() + KEPT_MS;
      })
      .finally(() => {
        if (this.#loading === loading) this.#loading = null;
      });
    this.#loading = loading;
    return loading;
  }
}
