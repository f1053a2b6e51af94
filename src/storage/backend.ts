import type { Notice } from "../core/notice.ts";
import type { Catalog } from "./catalog.ts";
import type { ContentStore } from "./content-store.ts";
import type { Database } from "./database.ts";

/** Everything outside the process that a function talks to. */
export interface Backend {
  db: Database;
  content: ContentStore;
  catalog: Catalog;
  /** Drops the CDN's copies with any of these tags. Throws when refused. */
  purge(tags: string[]): Promise<void>;
  /** Keeps work alive after the reply. A failure is logged. */
  later(work: Promise<unknown>): void;
  /** Tells the moderators, after the reply. It never throws, and nothing waits for it. */
  notify(notice: Notice): void;
  /** A variable of the deploy. */
  variable(name: string): string | undefined;
  secret: string;
  adminToken: string;
  /** False on a local host without `--online`: nothing beyond loopback may be contacted. */
  online: boolean;
}
