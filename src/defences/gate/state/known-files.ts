import { foldPath } from "../../../core/paths.ts";
import { readEntries } from "../../../storage/catalog-index.ts";
import type { Database } from "../../../storage/database.ts";

/** A process may ask Redis this many times in a row, and then once in each interval. */
const BURST = 1000;
const INTERVAL_MS = 500;
/** Keeps one request to Redis well under Upstash's limit. */
const PATHS_PER_BATCH = 500;

interface Batch {
  paths: string[];
  /** Null when there is no catalog to ask. */
  found: Promise<Set<string> | null>;
}

/**
 * Asks the catalog whether files exist. Every question gets a fresh answer, so a page made a moment
 * ago is found. In a long flood questions wait for each other and share a command.
 */
export class KnownFiles {
  #db: Database;
  #batch: Batch | null = null;
  #nextAt = 0;

  constructor(db: Database) {
    this.#db = db;
  }

  #openBatch(): Batch {
    const now = this.#db.clock();
    this.#nextAt = Math.max(this.#nextAt, now - BURST * INTERVAL_MS) + INTERVAL_MS;
    const delay = Math.min(this.#nextAt - now, INTERVAL_MS);
    const paths: string[] = [];
    const ask = async (): Promise<Set<string> | null> => {
      await (delay > 0 ? new Promise((resolve) => setTimeout(resolve, delay)) : Promise.resolve());
      if (this.#batch?.paths === paths) this.#batch = null;
      const listing = await readEntries(this.#db, paths);
      return listing && new Set(listing.entries.map(({ path }) => foldPath(path)));
    };
    return { paths, found: ask() };
  }

  /** True only when the catalog is there and has none of these paths, in any spelling. */
  async lacksAll(paths: string[]): Promise<boolean> {
    if (!this.#batch || this.#batch.paths.length >= PATHS_PER_BATCH) {
      this.#batch = this.#openBatch();
    }
    this.#batch.paths.push(...paths);
    const found = await this.#batch.found;
    return found !== null && !paths.some((path) => found.has(foldPath(path)));
  }
}
