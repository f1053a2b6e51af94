/** Checks of the variables, Redis and the CDN. */
import { MINUTE } from "../../core/clock.ts";
import { reasonOf } from "../../core/log-line.ts";
import type { Backend } from "../../storage/backend.ts";
import { failed, ok, warning, type Finding } from "./check.ts";

const SECRET_CHARACTERS = 32;
const SLOW_REDIS_MS = 100;
const WRITE_AND_READ = `redis.call('SET', KEYS[1], ARGV[1], 'PX', ${MINUTE}) return redis.call('GET', KEYS[1])`;

export function checkSecrets({ secret, adminToken }: Backend): Finding {
  if (secret === adminToken) {
    return warning(
      "HEDGEROW_SECRET and HEDGEROW_ADMIN_TOKEN are the same.",
      "Make a new admin token.",
    );
  }
  const short = Object.entries({ HEDGEROW_SECRET: secret, HEDGEROW_ADMIN_TOKEN: adminToken })
    .filter(([, value]) => value.length < SECRET_CHARACTERS)
    .map(([name]) => name);
  if (short.length === 0) return ok("All that are required are set.");
  return warning(
    `Short enough to guess: ${short.join(" and ")}.`,
    `Use ${SECRET_CHARACTERS} or more random characters.`,
  );
}

function mendRedis(reason: string): string {
  if (/NOPERM|read.?only/i.test(reason))
    return "Use Upstash's standard REST token, not the read-only one.";
  if (/WRONGPASS|Unauthorized/i.test(reason))
    return "Copy UPSTASH_REDIS_REST_TOKEN from Upstash again.";
  if (/exceeded/i.test(reason))
    return "A limit of the Upstash plan is used up. Wait for the next month, or upgrade.";
  return "Check UPSTASH_REDIS_REST_URL, and that the database still exists.";
}

export async function checkRedis(backend: Backend): Promise<Finding> {
  const { db } = backend;
  try {
    await db.redis.eval(WRITE_AND_READ, [db.key("limit:diagnosis")], ["1"]);
    // Timed apart, once the connection is open.
    const start = performance.now();
    await db.redis.ping();
    const time = Math.round(performance.now() - start);
    const detail = `Reads, writes and runs scripts. A round trip from here takes ${time} ms.`;
    if (time < SLOW_REDIS_MS || backend.variable("HEDGEROW_CONTENT_DIR")) return ok(detail);
    return warning(detail, "Keep the database in the region where the site's functions run.");
  } catch (error) {
    return failed(`${reasonOf(error)}. Nothing can be saved.`, mendRedis(reasonOf(error)));
  }
}

export async function checkPurge(backend: Backend): Promise<Finding> {
  try {
    // No reply carries this tag. It is new each time, as one tag can be purged only so often.
    await backend.purge([`diagnosis-${crypto.randomUUID().slice(0, 8)}`]);
    return ok("Takes purges.");
  } catch (error) {
    return failed(
      `A purge failed: ${reasonOf(error)}`,
      "Readers may see old pages. If this lasts, deploy the site again.",
    );
  }
}
