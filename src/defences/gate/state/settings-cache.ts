import { SECOND } from "../../../core/clock.ts";
import { PUBLISHED_SETTINGS } from "../../../settings/published.ts";
import type { Settings } from "../../../settings/schema.ts";
import type { Database } from "../../../storage/database.ts";
import { compilePolicy, withDefaults, type Policy } from "../policy.ts";

const KEPT_MS = 55 * SECOND;
const RETRY_MS = 2 * SECOND;

export interface EdgeSettings {
  policy: Policy;
  siteName: string;
}

/** The origin checked these before it published them; an older release may have left keys out. */
function fromPublished({ gate, site, underAttackUntil }: Partial<Settings>): EdgeSettings {
  const policy = compilePolicy({ underAttackUntil, gate: withDefaults(gate) });
  return { policy, siteName: site?.name ?? "Wiki" };
}

/** The last settings that this edge process saw: the defaults until Redis has answered once. */
export class SettingsCache {
  current = fromPublished({});
  #db: Database;
  #freshUntil = 0;
  #loading: Promise<void> | null = null;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The load under way, if the settings are stale. One command a minute at most. */
  refreshIfStale(): Promise<void> | null {
    return this.#loading ?? (this.#db.clock() < this.#freshUntil ? null : this.refresh());
  }

  refresh(): Promise<void> {
    this.#freshUntil = this.#db.clock() + RETRY_MS;
    const loading = this.#db.redis
      .get<string>(this.#db.key(PUBLISHED_SETTINGS))
      .then((published) => {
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
