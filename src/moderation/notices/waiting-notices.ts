/** The notices that a channel has yet to send, and the time at which it may next send. */
import { DAY, HOUR } from "../../core/clock.ts";
import type { Notice } from "../../core/notice.ts";
import type { Database } from "../../storage/database.ts";
import type { Channel } from "./channel.ts";

const KEPT_MS = 8 * DAY;

export const waitingNoticesName = ({ name }: Channel): string => `limit:notices:${name}`;

/** A hash with one field for each topic, and a string. Both expire. */
const keysOf = (db: Database, channel: Channel): string[] => [
  db.key(waitingNoticesName(channel)),
  db.key(`limit:notices-next:${channel.name}`),
];

const TAKE = `
if ARGV[3] then
  redis.call('HSET', KEYS[1], ARGV[3], ARGV[4])
  redis.call('PEXPIRE', KEYS[1], ${KEPT_MS})
end
local waiting = redis.call('HVALS', KEYS[1])
if #waiting == 0 or tonumber(redis.call('GET', KEYS[2]) or 0) > tonumber(ARGV[1]) then return {} end
redis.call('SET', KEYS[2], ARGV[2], 'PX', ${KEPT_MS})
return waiting`;

const FINISH = `
for at = 2, #ARGV, 2 do
  if redis.call('HGET', KEYS[1], ARGV[at]) == ARGV[at + 1] then redis.call('HDEL', KEYS[1], ARGV[at]) end
end
redis.call('SET', KEYS[2], ARGV[1], 'PX', ${KEPT_MS})
return 0`;

/**
 * Adds a notice if one is given. If the channel may send, gives all that wait, and starts its hour
 * of rest so that no other request sends too. They stay stored until `finishTurn`.
 */
export async function takeTurn(db: Database, channel: Channel, added?: Notice): Promise<Notice[]> {
  // The id tells a notice from an equal one that is raised while the first is being sent.
  const entry = added ? [added.topic, JSON.stringify({ ...added, id: crypto.randomUUID() })] : [];
  const waiting = await db.redis.eval<string[], string[]>(TAKE, keysOf(db, channel), [
    String(db.clock()),
    String(db.clock() + HOUR),
    ...entry,
  ]);
  return waiting.map((text) => JSON.parse(text) as Notice);
}

/** Drops the notices that are done, and sets the channel's rest. */
export async function finishTurn(
  db: Database,
  channel: Channel,
  done: Notice[],
  restMs: number,
): Promise<void> {
  const entries = done.flatMap((notice) => [notice.topic, JSON.stringify(notice)]);
  await db.redis.eval(FINISH, keysOf(db, channel), [String(db.clock() + restMs), ...entries]);
}
