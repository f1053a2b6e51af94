import { appendFileSync, copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { openEmbeddedRedis } from "../../../netlify/local/redis/embedded.ts";
import { scratchFolders } from "../../support/scratch.ts";

const folder = scratchFolders();
const newPath = () => join(folder(), "journal");
afterEach(() => vi.useRealTimers());

const text = (reply) =>
  Array.isArray(reply) ? reply.map(text) : Buffer.isBuffer(reply) ? String(reply) : reply;

async function open(journalPath, compactAfterBytes?) {
  const redis = await openEmbeddedRedis({ journalPath, compactAfterBytes });
  const run = async (...lines) => text(await redis.run(lines.map((line) => line.split(" "))));
  return { redis, run };
}

/** What a new process would find if this one were killed now. */
function afterKill(path) {
  const copy = newPath();
  copyFileSync(path, copy);
  return open(copy);
}

const READERS = {
  string: "GET $",
  hash: "HGETALL $",
  list: "LRANGE $ 0 -1",
  set: "SMEMBERS $",
  zset: "ZRANGE $ 0 -1 WITHSCORES",
};

async function contents({ run }) {
  const found = {};
  for (const key of (await run("KEYS *"))[0]) {
    const [type, expiry] = await run(`TYPE ${key}`, `PEXPIRETIME ${key}`);
    const [value] = await run(READERS[type].replace("$", key));
    found[key] = { value: type === "set" ? value.toSorted() : value, expiry };
  }
  return found;
}

const TEMPLATES =
  `SET K N,SET K N PX 50,SET K N KEEPTTL,INCR K,APPEND K x,DEL K,GETDEL K,PEXPIRE K 50,PEXPIRE K 5000,
PERSIST K,RENAME K J,COPY K J REPLACE,HSET K N N,HSET K a N b N,HDEL K N,HINCRBY K a N,LPUSH K N,RPUSH K N 7,RPOP K,
LTRIM K 0 1,LREM K 0 N,LMOVE K J LEFT RIGHT,SADD K N 8 9,SREM K N,SPOP K,SMOVE K J 8,ZADD K N a,ZINCRBY K N b,
ZPOPMIN K,ZREMRANGEBYSCORE K 0 N,ZUNIONSTORE J 1 K,WAIT,WAIT`.split(/,\s*/);

test("after any commands, a kill and any pause, the data and its expiries are the same", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  const key = fc.constantFrom("a", "b", "c");
  const step = fc
    .tuple(fc.constantFrom(...TEMPLATES), key, key, fc.nat(3))
    .map(([template, k, j, n]) => template.replace(/\b[KJN]\b/g, (v) => ({ K: k, J: j, N: n })[v]));
  const steps = fc.array(step, { minLength: 20, maxLength: 60 });
  await fc.assert(
    fc.asyncProperty(steps, fc.constantFrom(1, 1e6), fc.nat(100), async (lines, limit, pause) => {
      const path = newPath();
      const before = await open(path, limit);
      for (const line of lines) {
        if (line === "WAIT") vi.advanceTimersByTime(30);
        else await before.run(line);
      }
      vi.advanceTimersByTime(pause);
      const after = await afterKill(path);
      expect(await contents(after)).toEqual(await contents(before));
      await Promise.all([before.redis.close(), after.redis.close()]);
    }),
    { seed: 7, numRuns: 120 },
  );
});

test("what a script or a transaction did is kept, chance included", async () => {
  const path = newPath();
  const before = await open(path);
  const script = `redis.call('SET', 't', redis.call('TIME')[2]) redis.call('RPUSH', 'l', math.random(1e9))`;
  await before.redis.run([["EVAL", script, "0"]]);
  await before.run("MULTI", "RPUSH l 1", "HSET h a 1", "EXPIRE h 100", "EXEC");
  const kept = await contents(await afterKill(path));
  expect(Object.keys(kept).toSorted()).toEqual(["h", "l", "t"]);
  expect(kept).toEqual(await contents(before));
});

test("a flush is kept", async () => {
  const path = newPath();
  await (await open(path)).run("SET a 1 EX 100", "FLUSHALL", "RPUSH a 2");
  expect(await contents(await afterKill(path))).toEqual({ a: { value: ["2"], expiry: -1 } });
});

test("a write cut off at any byte is lost whole, and all before it is kept", async () => {
  const path = newPath();
  const { run } = await open(path);
  await run("SET kept 1");
  const whole = statSync(path).size;
  await run("SET torn 1", "SET kept 2");
  const bytes = readFileSync(path);
  for (let length = whole; length < bytes.length; length += 13) {
    const torn = newPath();
    writeFileSync(torn, bytes.subarray(0, length));
    const reopened = await open(torn);
    expect(await reopened.run("MGET kept torn", "SET next 1")).toEqual([["1", null], "OK"]);
    expect(await (await afterKill(torn)).run("GET next")).toEqual(["1"]);
  }
});

test("zeros that a power cut left at the end are ignored", async () => {
  const path = newPath();
  await (await open(path)).run("SET kept 1");
  appendFileSync(path, Buffer.alloc(4096));
  expect(await (await afterKill(path)).run("GET kept")).toEqual(["1"]);
});

test("a damaged or foreign journal is refused and left as it is", async () => {
  const path = newPath();
  const { run } = await open(path);
  await run("SET a first");
  await run("SET b second");
  const damaged = readFileSync(path);
  damaged[damaged.indexOf("first")] ^= 1;
  for (const [bytes, problem] of [
    [damaged, /damaged at byte/],
    [Buffer.from("{}"), /not a journal/],
  ]) {
    const copy = newPath();
    writeFileSync(copy, bytes);
    await expect(open(copy)).rejects.toThrow(problem);
    expect(readFileSync(copy)).toEqual(bytes);
  }
});

test("the journal stays near the size of the data, and a push does not rewrite its list", async () => {
  const path = newPath();
  const { run } = await open(path, 4096);
  for (let count = 0; count < 1000; count++) await run("INCR counter");
  expect(statSync(path).size).toBeLessThan(5000);
  await run(`RPUSH log ${"x".repeat(100_000)}`);
  const size = statSync(path).size;
  await run("RPUSH log y");
  expect(statSync(path).size - size).toBeLessThan(200);
  expect(await (await afterKill(path)).run("GET counter", "LLEN log")).toEqual(["1000", 2]);
});
