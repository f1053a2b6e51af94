/** Notices wait in Redis, so the one that says Redis is down goes straight to the webhook. */
import { HOUR } from "../../core/clock.ts";
import { failureNotice } from "../../core/notice.ts";
import { DEFAULT_SETTINGS } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import type { Database } from "../../storage/database.ts";
import { itemOf } from "./message.ts";
import { webhookChannel } from "./webhook.ts";

/** Only memory is left to keep the pace, so a new function instance tells it again. */
const lastTold = new WeakMap<Database, number>();

export async function tellRedisDown(backend: Backend, error: unknown): Promise<void> {
  const { db } = backend;
  if (db.clock() - (lastTold.get(db) ?? -Infinity) < HOUR) return;
  const notice = failureNotice("redis", "Redis fails, so nothing can be saved.", error);
  await webhookChannel(backend)?.send(DEFAULT_SETTINGS, [itemOf(backend, notice)]);
  lastTold.set(db, db.clock());
}
