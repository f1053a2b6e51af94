import { reachInProcess } from "../../netlify/local/json-service.ts";
import { openEmbeddedRedis } from "../../netlify/local/redis/embedded.ts";
import { startRestBridge } from "../../netlify/local/redis/rest-bridge.ts";
import type { Clock } from "../../src/core/clock.ts";
import { openDatabase } from "../../src/storage/database.ts";

/** The smallest limit that Upstash has had on a request. Tests hold the product to it. */
const MAX_REQUEST_BYTES = 1024 * 1024;

async function openRedis() {
  if (process.env.HEDGEROW_TEST_REDIS !== "real") return openEmbeddedRedis();
  return (await import("./real-redis.ts")).openRealRedis();
}

/** An empty Redis behind Upstash's REST protocol: `redis-server` if HEDGEROW_TEST_REDIS=real. */
export async function startRedis() {
  const redis = await openRedis();
  const bridge = await startRestBridge(redis, MAX_REQUEST_BYTES);
  const { url, token, stats } = bridge;
  let namespaces = 0;
  return {
    url,
    token,
    stats,
    /** Spares this process the socket, until the result is disposed. Call it once in a file. */
    reachInProcess: () => reachInProcess([bridge]),
    /** A fresh namespace on each call. The clock is the product's; expiries follow real time. */
    database: (clock?: Clock) =>
      openDatabase({ url, token, clock, namespace: `test${++namespaces}`, timeoutMs: 30_000 }),
    async close() {
      await bridge.close();
      await redis.close();
    },
  };
}
