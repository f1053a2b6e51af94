import type { Database } from "../../../storage/database.ts";
import type { Spent } from "./budgets.ts";
import { Tally } from "./tally.ts";

/** A budget that is counted in fixed spans, each of which starts with its first charge. */
export interface Meter {
  name: string;
  limit: number;
  /** For one address or account. */
  ownLimit: number;
  spanMs: number;
}

/**
 * One hash holds a span: when it ends, the total, and each spender's part. A spender who is over
 * their own limit adds nothing to the total. Three billed commands, and four to start a span.
 */
const CHARGE = `
local now, span, limit, ownLimit = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4])
local who, amount = "by " .. ARGV[5], tonumber(ARGV[6])
local stored = redis.call("HMGET", KEYS[1], "ends", "all", who)
local ends, all, own = tonumber(stored[1] or 0), tonumber(stored[2] or 0), tonumber(stored[3] or 0)
local starts = ends <= now
if starts then
  if stored[1] then redis.call("DEL", KEYS[1]) end
  ends, all, own = now + span, 0, 0
end
if own >= ownLimit then return {"address-budget", ends - now} end
if all >= limit then return {"site-budget", ends - now} end
local whole = function(number) return string.format("%.0f", number) end
redis.call("HSET", KEYS[1], "ends", whole(ends), "all", whole(all + amount), who, whole(own + amount))
if starts then redis.call("PEXPIRE", KEYS[1], ARGV[2]) end
return {"charged", 0}`;

type Answer = [Spent["reason"] | "charged", number];

/** With the limits in its name, what a process remembers is void once the owner changes them. */
const memoryKey = ({ name, limit, ownLimit }: Meter): string => `${name}:${limit}:${ownLimit}`;

/** For amounts that are too many or too uneven for `Budgets`, which lists each request. */
export class Meters {
  #db: Database;
  #sites = new Tally();
  #spenders = new Tally();

  constructor(db: Database) {
    this.#db = db;
  }

  /** As far as this process knows. Costs no command. */
  knownSpent(meter: Meter, spender: string): Spent | null {
    const [key, now] = [memoryKey(meter), this.#db.clock()];
    const ownUntil = this.#spenders.spentUntil(`${key}:${spender}`, meter.ownLimit, now);
    if (ownUntil !== null) return { reason: "address-budget", until: ownUntil };
    const siteUntil = this.#sites.spentUntil(key, meter.limit, now);
    return siteUntil === null ? null : { reason: "site-budget", until: siteUntil };
  }

  /** Counts against one spender, in this process alone. */
  note(meter: Meter, spender: string, amount: number): void {
    const now = this.#db.clock();
    this.#spenders.add(`${memoryKey(meter)}:${spender}`, now, now + meter.spanMs, amount);
  }

  /** Null when the amount is paid for. A meter known to be spent costs no command. */
  async charge(meter: Meter, spender: string, amount = 1): Promise<Spent | null> {
    const known = this.knownSpent(meter, spender);
    if (known) return known;
    const [key, now] = [memoryKey(meter), this.#db.clock()];
    const { name, spanMs, limit, ownLimit } = meter;
    this.note(meter, spender, amount);
    this.#sites.add(key, now, now + spanMs, amount);

    const [outcome, shutMs] = await this.#db.redis.eval<string[], Answer>(
      CHARGE,
      [this.#db.key(`limit:gate:meter:${name}`)],
      [now, spanMs, limit, ownLimit, spender, amount].map(String),
    );
    if (outcome === "charged") return null;
    const until = now + shutMs;
    if (outcome === "site-budget") this.#sites.markSpent(key, now, until);
    else {
      this.#sites.refund(key, amount);
      this.#spenders.markSpent(`${key}:${spender}`, now, until);
    }
    return { reason: outcome, until };
  }
}
