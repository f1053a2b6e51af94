import { SECOND } from "../core/clock.ts";
import { logFault } from "../core/log-line.ts";
import { drainOutbox, outboxLength } from "../editing/queue/outbox.ts";
import type { Backend } from "../storage/backend.ts";
import type { Database } from "../storage/database.ts";

export interface Health {
  status: "ok" | "degraded" | "down";
  redis: boolean;
  repository: boolean;
  /** Edits that wait for the repository; null when Redis cannot say. */
  queued: number | null;
}

/** Anyone may ask, so a flood of questions must not spend Upstash's or GitHub's quota. */
const REMEMBERED_MS = 10 * SECOND;

const latest = new WeakMap<Database, { time: number; health: Promise<Health> }>();

async function probe(backend: Backend): Promise<Health> {
  const { db, content } = backend;
  const results = await Promise.allSettled([outboxLength(db), content.head()]);
  for (const result of results) {
    if (result.status === "rejected") logFault("checking health", result.reason);
  }
  const queued = results[0].status === "fulfilled" ? results[0].value : null;
  const [redis, repository] = [queued !== null, results[1].status === "fulfilled"];
  // Queued edits need not wait for the next upkeep.
  if (repository && queued) backend.later(drainOutbox(backend));
  // A queue shows a repository that can be read but takes no commits.
  const isWell = repository && queued === 0;
  return {
    status: isWell ? "ok" : redis || repository ? "degraded" : "down",
    redis,
    repository,
    queued,
  };
}

export async function healthResponse(backend: Backend): Promise<Response> {
  const time = backend.db.clock();
  let known = latest.get(backend.db);
  if (!known || time - known.time >= REMEMBERED_MS) {
    known = { time, health: probe(backend) };
    latest.set(backend.db, known);
  }
  const health = await known.health;
  return Response.json(health, { status: health.status === "ok" ? 200 : 503 });
}
