import { openDatabase } from "../../../src/storage/database.ts";
import { nthAddress } from "../../support/clients.ts";
import { startFunction } from "../../support/function.ts";
import { delivery } from "../../support/webhook.ts";
import { titleOf, withAddition } from "./pages.ts";

const WEBHOOK_SECRET = "benchmark";

function workloads(db) {
  // The heaviest that upkeep and the webhook do is to build every cache from nothing.
  const rebuild = async (send) => {
    await db.redis.flushdb();
    await send("/", delivery(WEBHOOK_SECRET));
  };
  const save = async (send, page) => {
    const path = `/api/pages/${titleOf(page)}`;
    const { text, revision } = JSON.parse(await send(path));
    const body = JSON.stringify({ text: withAddition(text, page), baseRevision: revision });
    await send(path, { method: "PUT", body, headers: { "x-local-client-ip": nthAddress(page) } });
  };
  return {
    async ssr(send) {
      for (let page = 2000; page < 2060; page += 1) await send(`/wiki/${titleOf(page)}`);
      for (const path of ["/special/search?q=dormice", "/special/all-pages", "/sitemap.xml"])
        await send(path);
    },
    async api(send) {
      for (let page = 3000; page < 3040; page += 1) await save(send, page);
      for (const word of ["dormice", "hawthorn wrens", "boundery"])
        await send(`/api/search?q=${word}`);
    },
    health: (send) => send("/api/health"),
    webhook: rebuild,
    upkeep: rebuild,
  };
}

/** Starts each built function in a new process, on the services of a running wiki. */
export async function measureFunctions({ variables }) {
  const db = openDatabase({
    url: variables.UPSTASH_REDIS_REST_URL,
    token: variables.UPSTASH_REDIS_REST_TOKEN,
  });
  const rows = {};
  for (const [name, work] of Object.entries(workloads(db))) {
    const instance = await startFunction(name, {
      ...variables,
      HEDGEROW_WEBHOOK_SECRET: WEBHOOK_SECRET,
    });
    let firstMs;
    await work(async (path, init) => {
      const start = performance.now();
      const reply = await fetch(instance.url + path, init);
      const text = await reply.text();
      if (!reply.ok) throw new Error(`${name} answered ${reply.status} to ${path}: ${text}`);
      firstMs ??= performance.now() - start;
      return text;
    });
    const { peakMegabytes } = await instance.idle();
    await instance.kill();
    rows[name] = {
      "load (ms)": Math.round(instance.loadMs),
      "first request (ms)": Math.round(firstMs),
      "peak memory (MB, target under 256)": Math.round(peakMegabytes),
    };
  }
  return rows;
}
