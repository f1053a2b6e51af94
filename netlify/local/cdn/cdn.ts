import type { Clock } from "../../../src/core/clock.ts";
import { logFault } from "../../../src/core/log-line.ts";
import type { Answer, Call, Stage } from "../exchange.ts";
import { createCopies, type Copy } from "./copies.ts";
import { lifetimeOf, listIn } from "./lifetime.ts";

export interface Cdn {
  handle: Stage;
  /** False when refused, and then nothing is dropped. */
  purge(tags: string[]): boolean;
  stats: { hits: number; misses: number; purges: number };
}

export interface CdnOptions {
  clock?: Clock;
  /** Refuses a third purge of one tag within five seconds, as Netlify does. */
  limitPurges?: boolean;
  /** A purge takes effect this much later, and misses replies that are still on their way then. */
  purgeMs?: number | undefined;
}

const MAX_TAGS = 500;
const PURGE_WINDOW_MS = 5000;
const PURGES_PER_WINDOW = 2;

/** Tags past Netlify's limit are lost, so a page that needs them goes stale here too. */
function tagsOf({ headers }: Answer): string[] {
  const tags = headers.get("netlify-cache-tag") ?? headers.get("cache-tag");
  return listIn(tags?.toLowerCase() ?? null).slice(0, MAX_TAGS);
}

function deliver(call: Call, answer: Answer, cacheStatus: string): Answer {
  const headers = new Headers(answer.headers);
  headers.delete("netlify-cdn-cache-control");
  headers.delete("netlify-cache-tag");
  if (!headers.has("cache-control")) headers.set("cache-control", "no-cache");
  headers.set("cache-status", `"Netlify Edge"; ${cacheStatus}`);
  const known = listIn(call.headers.get("if-none-match")).includes(headers.get("etag") ?? "");
  const unchanged = known && answer.status === 200 && call.method === "GET";
  return unchanged ? { status: 304, headers, body: Buffer.alloc(0) } : { ...answer, headers };
}

/** Stands in for Netlify's cache: its control headers, `Netlify-Vary`, tags and purges. */
export function createCdn(origin: Stage, options: CdnOptions = {}): Cdn {
  const { clock = Date.now, limitPurges = false, purgeMs } = options;
  const copies = createCopies();
  const stats = { hits: 0, misses: 0, purges: 0 };
  /** For each fetch under way, the tags purged since it began: its reply may be from before. */
  const fetches = new Set<Set<string>>();
  let recentPurges: { tags: string[]; time: number }[] = [];

  async function fetchAndKeep(call: Call): Promise<{ answer: Answer; stored: boolean }> {
    const purged = new Set<string>();
    fetches.add(purged);
    const answer = await origin(call).finally(() => fetches.delete(purged));
    const lifetime = call.method === "GET" ? lifetimeOf(answer) : null;
    const tags = tagsOf(answer);
    if (!lifetime || tags.some((tag) => purged.has(tag))) return { answer, stored: false };
    copies.keep(call, { ...lifetime, answer, tags, storedAt: clock() });
    return { answer, stored: true };
  }

  function refresh(call: Call, copy: Copy): void {
    if (copy.refreshing) return;
    copy.refreshing = true;
    void fetchAndKeep({ ...call, method: "GET" })
      .catch((error: unknown) => logFault("cache refresh", error))
      .finally(() => (copy.refreshing = false));
  }

  function allowPurge(tags: string[]): boolean {
    recentPurges = recentPurges.filter(({ time }) => clock() - time < PURGE_WINDOW_MS);
    const count = (tag: string): number => recentPurges.filter((p) => p.tags.includes(tag)).length;
    if (tags.some((tag) => count(tag) >= PURGES_PER_WINDOW)) return false;
    recentPurges.push({ tags, time: clock() });
    return true;
  }

  return {
    stats,
    async handle(call) {
      if (call.method !== "GET" && call.method !== "HEAD") {
        return deliver(call, await origin(call), "fwd=method");
      }
      const copy = copies.find(call);
      const age = copy ? clock() - copy.storedAt : 0;
      if (copy && age < copy.freshMs + copy.staleMs) {
        stats.hits++;
        const stale = age >= copy.freshMs;
        if (stale) refresh(call, copy);
        const answer = deliver(call, copy.answer, stale ? "hit; fwd=stale" : "hit");
        answer.headers.set("age", String(Math.floor(age / 1000)));
        return answer;
      }
      stats.misses++;
      const { answer, stored } = await fetchAndKeep(call);
      return deliver(call, answer, `fwd=${copy ? "stale" : "miss"}${stored ? "; stored" : ""}`);
    },
    purge(asked) {
      const tags = asked.map((tag) => tag.toLowerCase());
      if (limitPurges && !allowPurge(tags)) return false;
      stats.purges++;
      if (purgeMs !== undefined) {
        setTimeout(() => copies.drop(tags), purgeMs).unref();
        return true;
      }
      copies.drop(tags);
      for (const purged of fetches) for (const tag of tags) purged.add(tag);
      return true;
    },
  };
}
