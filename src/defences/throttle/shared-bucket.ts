/**
 * The counter of all anonymous visitors together. It is one hash for each window, which also counts
 * by visitor and by network, so that each is held to a fair share. `@upstash/ratelimit` cannot do
 * that, because a share depends on what others have left.
 */
import { SECOND } from "../../core/clock.ts";
import { FAIR_SHARE_LUA, SHORTAGES } from "../../core/fair-share.ts";
import type { Counter } from "./counters.ts";
import {
  redisKeyOf,
  ThrottleTimeout,
  TIMEOUT_MS,
  type CounterState,
  type CounterStore,
} from "./store.ts";

// `refilledAt` and `tokens` are named as in the library's buckets, so a window that it opened goes on.
const CHANGE = `${FAIR_SHARE_LUA}
local step, limit, window, now = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3]), ARGV[4]
local visitor, network, attempt = 'visitor ' .. ARGV[5], 'network ' .. ARGV[6], 'id ' .. ARGV[7]
local stored = redis.call('HMGET', KEYS[1], 'refilledAt', 'tokens', visitor, network, attempt)
local isNew = not stored[1] or tonumber(now) >= tonumber(stored[1]) + window
if isNew then
  if step < 1 then return {0, tonumber(now) + window} end
  if stored[1] then redis.call('DEL', KEYS[1]) end
  stored = {now, limit}
end
local reset, tokens = tonumber(stored[1]) + window, tonumber(stored[2])
local byVisitor, byNetwork = tonumber(stored[3] or 0), tonumber(stored[4] or 0)
if step >= 0 then
  if stored[5] then return {-1, reset} end
  local short = shortage(limit, limit - tokens, byVisitor, byNetwork)
  if short > 0 and step == 1 then redis.call('HSET', KEYS[1], 'refused', 1) end
  if short > 0 or step == 0 then return {short, reset} end
end
local fields = {'refilledAt', stored[1], 'tokens', tokens - step, visitor, byVisitor + step,
  network, byNetwork + step, 'name ' .. ARGV[5], ARGV[8]}
if step == -1 then redis.call('HDEL', KEYS[1], attempt)
elseif ARGV[7] ~= '' then fields[11], fields[12] = attempt, 1 end
redis.call('HSET', KEYS[1], unpack(fields))
if isNew then redis.call('PEXPIRE', KEYS[1], ARGV[3]) end
return {0, reset}`;
const REPEATED = -1;

async function change(
  store: CounterStore,
  counter: Counter,
  step: 1 | 0 | -1,
): Promise<CounterState> {
  const [count, seconds] = counter.rate;
  const { visitor = "", network = "", id = "", name = "" } = counter.share ?? {};
  const values = [step, count, seconds * SECOND, Date.now(), visitor, network, id, name];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const [code, reset] = await Promise.race([
    store.redis.eval<string[], [number, number]>(
      CHANGE,
      [redisKeyOf(store, counter)],
      values.map(String),
    ),
    new Promise<never>((_resolve, reject) => {
      timer = setTimeout(() => reject(new ThrottleTimeout()), TIMEOUT_MS);
    }),
  ]).finally(() => clearTimeout(timer));
  return { counter, shortage: SHORTAGES[code - 1] ?? null, reset, repeated: code === REPEATED };
}

/** Three commands, and a fourth to open a window. */
export function take(store: CounterStore, counter: Counter): Promise<CounterState> {
  return change(store, counter, 1);
}

export async function refund(store: CounterStore, counter: Counter): Promise<void> {
  await change(store, counter, -1);
}

export function look(store: CounterStore, counter: Counter): Promise<CounterState> {
  return change(store, counter, 0);
}

/** Who has spent the limit that anonymous visitors share, in its current window. */
export interface SharedUsage {
  limit: number;
  taken: number;
  /** Someone has met the limit or their share of it. */
  refusing: boolean;
  /** Those who took most come first. An IPv6 visitor's address is their /64. */
  visitors: { address: string; name: string; taken: number }[];
}

export async function readUsage(store: CounterStore, counter: Counter): Promise<SharedUsage> {
  const [limit, seconds] = counter.rate;
  // Through a script the reply has one form, whether or not the client parses replies.
  const flat = await store.redis.eval<[], unknown[]>(
    "return redis.call('HGETALL', KEYS[1])",
    [redisKeyOf(store, counter)],
    [],
  );
  const fields = new Map<string, string>();
  for (let at = 0; at < flat.length; at += 2) fields.set(String(flat[at]), String(flat[at + 1]));
  if (Number(fields.get("refilledAt") ?? 0) + seconds * SECOND <= Date.now()) fields.clear();

  const visitors = [...fields].flatMap(([field, taken]) => {
    const [kind, address = ""] = field.split(" ");
    const name = fields.get(`name ${address}`) ?? "";
    return kind === "visitor" && Number(taken) > 0 ? [{ address, name, taken: Number(taken) }] : [];
  });
  return {
    limit,
    taken: limit - Number(fields.get("tokens") ?? limit),
    refusing: fields.has("refused"),
    visitors: visitors.sort((a, b) => b.taken - a.taken),
  };
}
