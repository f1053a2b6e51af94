/** The rate limiter on its own: it needs an Upstash Redis client, and no wiki. */
import type { Redis } from "@upstash/redis";
import { limitsByKey, type ActionLimits } from "../../settings/sections/throttle.ts";
import { admit, type Allowed, type FullLimit, type OnFull } from "./admit.ts";
import { countersOf, isLimitKey, LIMIT_KEYS } from "./counters.ts";
import type { Caller, Counter, LimitKey } from "./counters.ts";
import { recallFull } from "./full-counters.ts";
import { refusalFor, type Refused } from "./refused.ts";
import { readUsage, type SharedUsage } from "./shared-bucket.ts";

export { ThrottleTimeout } from "./store.ts";
export type { Allowed, Caller, FullLimit, LimitKey, Refused, SharedUsage };

/**
 * One action's limits as `[count, seconds]`, under the keys of MediaWiki's `$wgRateLimits`.
 * `ip` and `subnet` count each address and subnet of anonymous callers and newbies, and `ip-all` and
 * `subnet-all` those of accounts too. `user` counts each account. `anon` counts all anonymous callers
 * together, and holds each address and network to a fair share.
 */
export type Limits = Partial<Record<LimitKey, readonly [count: number, seconds: number] | false>>;

export interface ThrottleOptions<Action extends string> {
  redis: Redis;
  /** The limits of each action, under names that you choose. */
  limits: Record<Action, Limits>;
  /** What the Redis keys start with. They all expire. The default is `hedgerow:throttle`. */
  prefix?: string | undefined;
  /** For a log. It is called when a limit is found full, and not again for the rest of a flood. */
  onFull?: OnFull | undefined;
}

export interface LimitOptions {
  /**
   * Counts only the caller's `own` limits, or only the `shared` one, which is `anon`. Count the first
   * on arrival and the second once the request proves valid, and junk cannot spend what all share.
   */
  only?: "own" | "shared" | undefined;
  /** Attempts with the same id spend the shared limit once in each window. */
  id?: string | undefined;
}

export interface Throttle<Action extends string> {
  /**
   * Counts one action against all limits that apply to the caller, or against none if one is full.
   *
   * @throws ThrottleTimeout after 2.5 seconds without an answer. The client's errors pass through too.
   */
  limit(action: Action, caller: Caller, options?: LimitOptions): Promise<Allowed | Refused>;
  /** The refusal that `limit` would give from this process's memory, with no call to Redis. */
  knownRefusal(action: Action, caller: Caller): Refused | null;
  /** Who has spent the action's `anon` limit. Null if it has none. */
  usage(action: Action): Promise<SharedUsage | null>;
}

function parseLimits(action: string, given: unknown): ActionLimits {
  const { data, error } = limitsByKey.safeParse(given);
  if (error) {
    const [issue] = error.issues;
    throw new TypeError(
      `${["limits", action, ...(issue?.path ?? [])].join(".")}: ${issue?.message}`,
    );
  }
  const unknown = Object.keys(data).find((key) => !isLimitKey(key));
  if (unknown === undefined) return data;
  throw new TypeError(`limits.${action}.${unknown}: Use one of ${LIMIT_KEYS.join(", ")}.`);
}

/**
 * Makes a rate limiter whose counts are shared by every process that uses the same Redis.
 *
 * @throws TypeError if the client is missing, or a limit has an unknown key or the wrong form.
 *
 * @example
 * ```ts
 * import { Redis } from "@upstash/redis";
 * import { createThrottle } from "hedgerow/throttle";
 *
 * const throttle = createThrottle({
 *   redis: Redis.fromEnv(),
 *   limits: { comment: { ip: [5, 60], user: [30, 60], anon: [200, 3600] } },
 * });
 *
 * export default async (request: Request, { ip }: { ip: string }) => {
 *   const result = await throttle.limit("comment", { address: ip });
 *   if (result.allowed) return new Response("Thank you.");
 *   const headers = { "retry-after": String(result.retryAfter) };
 *   return new Response(result.message, { status: 429, headers });
 * };
 * ```
 */
export function createThrottle<Action extends string>(
  options: ThrottleOptions<Action>,
): Throttle<Action> {
  const { redis, limits, prefix = "hedgerow:throttle", onFull } = options;
  if (typeof redis?.evalsha !== "function") {
    throw new TypeError("redis must be a client from @upstash/redis.");
  }
  if (typeof limits !== "object" || limits === null) {
    throw new TypeError("limits must give limits by action, such as { comment: { ip: [5, 60] } }.");
  }
  const store = { redis, prefix };
  const table = new Map(Object.entries(limits).map(([name, of]) => [name, parseLimits(name, of)]));

  const limitsOf = (action: string): ActionLimits => {
    const found = table.get(action);
    if (!found) throw new TypeError(`No limits are named "${action}".`);
    return found;
  };
  const countersFor = (action: string, caller: Caller, id?: string): Counter[] => {
    if (typeof caller?.address !== "string") {
      throw new TypeError('A caller needs an address, as in { address: "192.0.2.1" }.');
    }
    return countersOf(action, limitsOf(action), caller, id);
  };

  return {
    async limit(action, caller, { only, id } = {}) {
      const counters = countersFor(action, caller, id).filter(
        ({ share }) => !only || only === (share ? "shared" : "own"),
      );
      return admit(store, caller.address, counters, onFull);
    },
    knownRefusal: (action, caller) => refusalFor(recallFull(store, countersFor(action, caller))),
    async usage(action) {
      const { anon: rate } = limitsOf(action);
      if (!Array.isArray(rate)) return null;
      return readUsage(store, { action, key: "anon", subject: "all", rate });
    },
  };
}
