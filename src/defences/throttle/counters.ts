import { canonicalAddress, networkOf, subnetOf, subscriberOf } from "../../core/address.ts";
import type { ActionLimits, Rate } from "../../settings/sections/throttle.ts";

/** Whoever wants to do something. */
export interface Caller {
  /** Their IPv4 or IPv6 address, as your host reports it. Never take it from a header that they can set. */
  address: string;
  /** Their account. Leave it out for an anonymous visitor. */
  user?: string | undefined;
  /** The account's groups. `newbie` is limited by address too; `trusted`, `bot`, `moderator` and `admin` can have their own rates. */
  groups?: readonly string[] | undefined;
  /** What `usage` calls an anonymous visitor. */
  pseudonym?: string | undefined;
}

export interface Counter {
  action: string;
  /** The key of the table that gave the rate, such as `ip`. */
  key: string;
  /** Whose actions it counts: an address, a subnet, an account or everyone. */
  subject: string;
  rate: Rate;
  /** Set on the counter that all anonymous visitors share: whose share of it is spent, and on what. */
  share?: { visitor: string; network: string; name: string; id: string };
}

/** The keys under which a group has its own rate. As in MediaWiki, `autoconfirmed` has none. */
const GROUP_KEYS = new Map([
  ["trusted", ["trusted"]],
  ["bot", ["bot"]],
  ["moderator", ["moderator", "sysop"]],
  ["admin", ["admin", "sysop"]],
]);

export const LIMIT_KEYS = [
  "anon",
  "ip",
  "subnet",
  "newbie",
  "user",
  "user-global",
  "ip-all",
  "subnet-all",
  "trusted",
  "bot",
  "moderator",
  "admin",
  "sysop",
] as const;
export type LimitKey = (typeof LIMIT_KEYS)[number];

export function isLimitKey(key: string): key is LimitKey {
  return (LIMIT_KEYS as readonly string[]).includes(key);
}

function perSecond([count, seconds]: Rate): number {
  return count / seconds;
}

/** MediaWiki's rules for which limits apply to whom. `id` names the attempt. */
export function countersOf(
  action: string,
  limits: ActionLimits,
  caller: Caller,
  id = "",
): Counter[] {
  const counter = (key: string, subject: string): Counter[] => {
    const rate = limits[key];
    return Array.isArray(rate) ? [{ action, key, subject, rate }] : [];
  };
  const { user, groups = [], pseudonym: name = "" } = caller;
  const address = canonicalAddress(caller.address);
  const subnet = subnetOf(address);
  const strangers = [...counter("ip", address), ...counter("subnet", subnet)];
  const everyone = [...counter("ip-all", address), ...counter("subnet-all", subnet)];
  if (!user) {
    const share = { visitor: subscriberOf(address), network: networkOf(address), name, id };
    const shared = counter("anon", "all").map((all) => Object.assign(all, { share }));
    return [...strangers, ...everyone, ...shared];
  }

  const mostGenerous = ["user", ...groups.flatMap((group) => GROUP_KEYS.get(group) ?? [])]
    .flatMap((key) => counter(key, user))
    .sort((a, b) => perSecond(b.rate) - perSecond(a.rate))
    .slice(0, 1);
  const onTop = counter("user-global", user);
  if (groups.includes("newbie")) {
    const newbie = counter("newbie", user);
    return [...(newbie.length > 0 ? newbie : mostGenerous), ...onTop, ...strangers, ...everyone];
  }

  const [own] = mostGenerous;
  const aboveOwn = everyone.filter(({ rate }) => !own || perSecond(rate) > perSecond(own.rate));
  return [...mostGenerous, ...onTop, ...aboveOwn];
}
