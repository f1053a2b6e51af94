import { MINUTE } from "../core/clock.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import type { Database } from "../storage/database.ts";

/** Set while changes wait for a build; the build clears it. */
export const BUILD_DUE = "build-hook:due";
const RESTING = "limit:build-hook";

function hookUrl(backend: Backend): string | null {
  const url = URL.parse(backend.variable("HEDGEROW_BUILD_HOOK") ?? "");
  if (!url) return null;
  return backend.online || ["127.0.0.1", "localhost", "[::1]"].includes(url.hostname)
    ? url.href
    : null;
}

/** Gives what went wrong, if anything. Until the hook agrees, the build stays due. */
async function callHook(db: Database, url: string, restMs: number): Promise<string | null> {
  await db.redis.del(db.key(BUILD_DUE));
  const request = { method: "POST", redirect: "error", signal: AbortSignal.timeout(5000) } as const;
  const response = await fetch(url, request).catch(() => null);
  if (response?.ok) return null;
  await db.redis.set(db.key(BUILD_DUE), "1");
  // With no reply the build may have started, and builds are billed: only a clear "no" is retried early.
  if (response) await db.redis.pexpire(db.key(RESTING), Math.min(restMs, 5 * MINUTE));
  return `The build hook answered ${response?.status ?? "nothing"}.`;
}

/** Calls the hook if changes are waiting and the interval has passed. */
export async function fireDueBuild(backend: Backend, settings: Settings): Promise<void> {
  const { db } = backend;
  const url = hookUrl(backend);
  if (!url || !(await db.redis.exists(db.key(BUILD_DUE)))) return;
  const px = settings.site.buildHookMinutes * MINUTE;
  if (!(await db.redis.set(db.key(RESTING), "1", { nx: true, px }))) return;
  const problem = await callHook(db, url, px);
  if (problem) throw new Error(problem);
}

/** Calls the hook at once. The interval starts anew, so that this takes the next build's place. */
export async function startBuild(
  backend: Backend,
  settings: Settings,
): Promise<"started" | "no-hook" | { problem: string }> {
  const { db } = backend;
  const url = hookUrl(backend);
  if (!url) return "no-hook";
  const px = settings.site.buildHookMinutes * MINUTE;
  await db.redis.set(db.key(RESTING), "1", { px });
  const problem = await callHook(db, url, px);
  return problem ? { problem } : "started";
}

/** When a change made now will be built, as an ISO time. Null if there is no hook to call. */
export async function nextBuild(backend: Backend): Promise<string | null> {
  const { db } = backend;
  if (!hookUrl(backend)) return null;
  const wait = Math.max(0, await db.redis.pttl(db.key(RESTING)));
  return new Date(db.clock() + wait).toISOString();
}

export async function requestBuild(backend: Backend, settings: Settings): Promise<void> {
  if (!hookUrl(backend)) return;
  await backend.db.redis.set(backend.db.key(BUILD_DUE), "1");
  await fireDueBuild(backend, settings);
}
