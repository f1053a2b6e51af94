import { Redis } from "@upstash/redis";
import type { ZodType } from "zod";
import type { Clock } from "../core/clock.ts";

export const FORMAT_VERSION = 1;

export interface Database {
  /** Replies are never parsed, so a page reading `123` stays a string. Calls made together share one request. */
  redis: Redis;
  /**
   * The full name of a key. Names under `cache:` can be rebuilt from git and names under `limit:`
   * are short-lived counters; a backup holds all the others.
   */
  key(name: string): string;
  clock: Clock;
  /** How long a reader waits for Redis before git is asked too. */
  patienceMs: number;
}

export interface DatabaseOptions {
  url: string;
  token: string;
  /** Keeps wikis and deploy previews that share one Redis apart. */
  namespace?: string;
  timeoutMs?: number;
  patienceMs?: number;
  clock?: Clock;
}

export function openDatabase(options: DatabaseOptions): Database {
  const { url, token, namespace = "hedgerow", timeoutMs = 3000, clock = Date.now } = options;
  const redis = new Redis({
    url,
    token,
    automaticDeserialization: false,
    enableTelemetry: false,
    // A repeated command could count twice, and the default retries hold a request for seconds.
    retry: { retries: 0 },
    signal: () => AbortSignal.timeout(timeoutMs),
  });
  return {
    redis,
    key: (name) => `${namespace}:v${FORMAT_VERSION}:${name}`,
    clock,
    patienceMs: options.patienceMs ?? 120,
  };
}

export async function readJson<T>(
  db: Database,
  name: string,
  schema: ZodType<T>,
): Promise<T | null> {
  const stored = await db.redis.get<string>(db.key(name));
  return stored === null ? null : schema.parse(JSON.parse(stored));
}

/** Unparsed, HGETALL is a flat array, whatever the client's types say. */
export async function readHash(db: Database, name: string): Promise<Map<string, string>> {
  const flat = ((await db.redis.hgetall(db.key(name))) ?? []) as unknown as string[];
  const fields = new Map<string, string>();
  for (let index = 0; index < flat.length; index += 2) {
    fields.set(flat[index] ?? "", flat[index + 1] ?? "");
  }
  return fields;
}

/** Unparsed, HMGET is an array in the order asked. */
export async function readFields(
  db: Database,
  name: string,
  fields: string[],
): Promise<(string | null)[]> {
  if (fields.length === 0) return [];
  return (await db.redis.hmget(db.key(name), ...fields)) as unknown as (string | null)[];
}
