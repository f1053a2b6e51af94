import { DAY, HOUR } from "../core/clock.ts";
import { readHash, type Database } from "./database.ts";

const KEPT_DAYS = 35;

/**
 * Counts by name. Edits are `edit:published`, `edit:queued`, `edit:held:<reason>` and
 * `edit:refused:<code>`. Requests are `request:<verdict>:<client class>` and `rule:<verdict>:<rule>`.
 */
export type Counts = Record<string, number>;

export interface HourCounts {
  /** The start of the hour. */
  time: number;
  counts: Counts;
}

function dayName(time: number): string {
  return `counts:${new Date(time).toISOString().slice(0, 10)}`;
}

/** Gives for each name whether this is its first count of the hour. */
function increase(db: Database, counts: Counts, now: number): Promise<boolean>[] {
  const [key, hour] = [db.key(dayName(now)), new Date(now).getUTCHours()];
  return Object.entries(counts).map(
    async ([name, count]) => (await db.redis.hincrby(key, `${hour} ${name}`, count)) === count,
  );
}

function keep(db: Database, now: number): Promise<unknown> {
  return db.redis.pexpire(db.key(dayName(now)), KEPT_DAYS * DAY);
}

/** One command for each name and one more, in one round trip. */
export async function addCounts(db: Database, counts: Counts): Promise<void> {
  const now = db.clock();
  await Promise.all([...increase(db, counts, now), keep(db, now)]);
}

/** Saves the last command, at the price of a second round trip for a name's first count. */
export async function addCountsInBackground(db: Database, counts: Counts): Promise<void> {
  const now = db.clock();
  if ((await Promise.all(increase(db, counts, now))).includes(true)) await keep(db, now);
}

/** The total of the counts whose names start with any of these. */
export function sumCounts(hours: HourCounts[], ...prefixes: string[]): number {
  return hours
    .flatMap(({ counts }) => Object.entries(counts))
    .filter(([name]) => prefixes.some((prefix) => name.startsWith(prefix)))
    .reduce((sum, [, count]) => sum + count, 0);
}

/** Every hour of the last `days` UTC days, today included, oldest first. One command a day. */
export async function readCounts(db: Database, days: number): Promise<HourCounts[]> {
  const today = Math.floor(db.clock() / DAY) * DAY;
  const readDay = async (start: number): Promise<HourCounts[]> => {
    const hours = Array.from({ length: 24 }, (_, hour): HourCounts => ({
      time: start + hour * HOUR,
      counts: {},
    }));
    for (const [field, count] of await readHash(db, dayName(start))) {
      const gap = field.indexOf(" ");
      const hour = hours[Number(field.slice(0, gap))];
      if (hour) hour.counts[field.slice(gap + 1)] = Number(count);
    }
    return hours;
  };
  const starts = Array.from({ length: days }, (_, index) => today - (days - 1 - index) * DAY);
  return (await Promise.all(starts.map(readDay))).flat();
}
