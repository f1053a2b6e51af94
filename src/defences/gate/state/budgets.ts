import { subscriberOf } from "../../../core/address.ts";
import { MINUTE } from "../../../core/clock.ts";
import type { GateSettings } from "../../../settings/sections/gate.ts";
import type { Database } from "../../../storage/database.ts";
import type { Wait } from "./deadline.ts";
import { Tally } from "./tally.ts";

const PER_ADDRESS = {
  pages: "pagesPerAddress",
  searches: "searchesPerAddress",
  proofPasses: "passesPerAddress",
  buttonPasses: "passesPerAddress",
} as const;
export type BudgetName = keyof typeof PER_ADDRESS;

export interface Spent {
  reason: "site-budget" | "address-budget";
  until: number;
}

/** A budget that is spent again as soon as it reopens stays shut for this many spans. */
const SPANS_UNDER_SIEGE = 6;

/**
 * One key holds a budget: when it reopens, then "time subscriber;" for each request in the span.
 * That makes both limits exact over any span, in one round trip and three billed commands, where
 * two of Upstash's sliding windows take two trips and up to ten.
 */
const CHARGE = `
local now, span, limit, ownLimit = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), tonumber(ARGV[4])
local stored = redis.call("GET", KEYS[1]) or "0|"
local reopens = tonumber(string.match(stored, "^%d+"))
if reopens > now then return {"site-budget", reopens - now} end

local kept, own = {}, {}
for time, who in string.gmatch(stored, "(%d+) ([^;]+);") do
  if tonumber(time) > now - span then
    kept[#kept + 1] = time .. " " .. who .. ";"
    if who == ARGV[5] then own[#own + 1] = tonumber(time) end
  end
end
if #own >= ownLimit then return {"address-budget", own[1] + span - now} end

kept[#kept + 1] = ARGV[1] .. " " .. ARGV[5] .. ";"
local shut = 0
if #kept >= limit then
  shut = now < reopens + span and span * ${SPANS_UNDER_SIEGE} or span
  reopens = now + shut
end
redis.call("SET", KEYS[1], string.format("%.0f|", reopens) .. table.concat(kept), "PX", shut + span)
return {"charged", shut}`;

type Answer = [Spent["reason"] | "charged", number];

/** What anonymous visitors may spend together, and each from one address. */
export class Budgets {
  #db: Database;
  #sites = new Tally();
  #addresses = new Tally();

  constructor(db: Database) {
    this.#db = db;
  }

  /** Null when the request is paid for. A budget known to be spent costs no command. */
  async charge(
    name: BudgetName,
    budgets: GateSettings["budgets"],
    address: string,
    wait: Wait,
  ): Promise<Spent | null> {
    const now = this.#db.clock();
    const span = budgets.minutes * MINUTE;
    const [limit, ownLimit] = [budgets[name], budgets[PER_ADDRESS[name]]];
    if (limit === 0 || ownLimit === 0) return { reason: "site-budget", until: now + span };

    // With the limits in its name, a budget that the owner changes starts afresh.
    const site = `limit:gate:${name}:${limit}:${ownLimit}:${budgets.minutes}`;
    const siteUntil = this.#sites.spentUntil(site, limit, now);
    if (siteUntil !== null) return { reason: "site-budget", until: siteUntil };
    const subscriber = subscriberOf(address);
    const own = `${site}:${subscriber}`;
    const ownUntil = this.#addresses.spentUntil(own, ownLimit, now);
    if (ownUntil !== null) return { reason: "address-budget", until: ownUntil };

    this.#sites.add(site, now, now + span);
    this.#addresses.add(own, now, now + span);
    const settle = ([outcome, shutMs]: Answer): Spent | null => {
      const until = now + shutMs;
      if (outcome === "address-budget") {
        this.#sites.refund(site);
        this.#addresses.markSpent(own, now, until);
      } else if (shutMs > 0) this.#sites.markSpent(site, now, until);
      return outcome === "charged" ? null : { reason: outcome, until };
    };
    const values = [now, span, limit, ownLimit, subscriber].map(String);
    const answer = this.#db.redis.eval<string[], Answer>(CHARGE, [this.#db.key(site)], values);
    return wait(answer.then(settle), null);
  }
}
