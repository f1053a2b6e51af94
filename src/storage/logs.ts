import { DAY } from "../core/clock.ts";
import type { Database } from "./database.ts";

export const LOG_NAMES = ["links", "gate", "throttle", "vandal", "admin"] as const;
export type LogName = (typeof LOG_NAMES)[number];

export const LOG_CAP = 2000;
export const LOG_DAYS = 90;
export const FIELD_CHARACTERS = 500;

export interface LogEvent {
  /** A kebab-case word for what happened. */
  action: string;
  editor?: string;
  address?: string;
  page?: string;
  details?: Record<string, string | number | boolean>;
}

export interface LogEntry extends LogEvent {
  id: string;
  time: number;
}

function clip(_field: string, value: unknown): unknown {
  return typeof value === "string" ? value.slice(0, FIELD_CHARACTERS).toWellFormed() : value;
}

/** Three commands in one round trip, however many events. */
export async function appendLog(db: Database, log: LogName, ...events: LogEvent[]): Promise<void> {
  const time = db.clock();
  const [first, ...rest] = events.map((event) => ({
    score: time,
    member: JSON.stringify({ id: crypto.randomUUID(), time, ...event }, clip),
  }));
  if (!first) return;
  const key = db.key(`log:${log}`);
  await Promise.all([
    db.redis.zadd(key, first, ...rest),
    db.redis.zremrangebyrank(key, 0, -LOG_CAP - 1),
    db.redis.pexpire(key, LOG_DAYS * DAY),
  ]);
}

/** Newest first. */
export async function readLog(db: Database, log: LogName): Promise<LogEntry[]> {
  const oldest = db.clock() - LOG_DAYS * DAY;
  const members = await db.redis.zrange<string[]>(db.key(`log:${log}`), 0, -1, { rev: true });
  return members
    .map((member) => JSON.parse(member) as LogEntry)
    .filter(({ time }) => time > oldest);
}

/** For upkeep: a busy log never expires as a whole, and addresses must go after 90 days. */
export async function expireLogs(db: Database): Promise<void> {
  const oldest = db.clock() - LOG_DAYS * DAY;
  await Promise.all(
    LOG_NAMES.map((log) => db.redis.zremrangebyscore(db.key(`log:${log}`), 0, oldest)),
  );
}
