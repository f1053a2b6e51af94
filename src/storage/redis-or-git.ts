import { logFault } from "../core/log-line.ts";
import type { Database } from "./database.ts";

/** Databases that failed their last read or left it unanswered. */
const doubted = new WeakSet<Database>();

/**
 * Asks Redis, and git too once Redis fails or keeps a reader waiting; the first answer wins.
 * Until Redis answers in time again, git is asked at once, so one request waits for Redis only once.
 */
export async function redisOrGit<T>(
  db: Database,
  fromRedis: () => Promise<T>,
  fromGit: () => Promise<T>,
): Promise<T> {
  const { promise: turnToGit, resolve: giveUp } = Promise.withResolvers<void>();
  const timer = setTimeout(giveUp, doubted.has(db) ? 0 : db.patienceMs);
  const asked = performance.now();
  const cached = fromRedis().then(
    (value) => {
      clearTimeout(timer);
      if (performance.now() - asked < db.patienceMs) doubted.delete(db);
      return value;
    },
    (error: unknown) => {
      if (!doubted.has(db)) logFault("reading a cache", error);
      giveUp();
      throw error;
    },
  );
  const direct = turnToGit.then(() => {
    doubted.add(db);
    return fromGit();
  });
  try {
    return await Promise.any([cached, direct]);
  } catch {
    return direct;
  }
}
