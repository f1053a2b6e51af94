import { afterAll, beforeAll, expect, test } from "vitest";
import { Redis } from "../../../src/storage/edge-redis.ts";
import { startRedis } from "../../support/redis.ts";

let redis;
beforeAll(async () => (redis = await startRedis()));
afterAll(() => redis.close());

const small = (token = redis.token) =>
  new Redis({ url: redis.url, token, signal: () => AbortSignal.timeout(30_000) });

async function everyCommand(client, key) {
  const outcomes = [
    client.set(key("text"), "123 é 🌳", { nx: true, px: 60_000 }),
    client.set(key("text"), "again", { nx: true, px: 60_000 }),
    client.incr(key("text")),
    client.incr(key("count")),
    client.pexpire(key("count"), 60_000),
    client.hincrby(key("hash"), "a b", 10),
    client.zadd(key("log"), { score: 1, member: "{}" }, { score: 2, member: "[]" }),
    client.zremrangebyrank(key("log"), 0, -2),
    client.eval("return {ARGV[1], redis.call('ZCARD', KEYS[1])}", [key("log")], ["é"]),
  ];
  const written = await Promise.all(outcomes.map((outcome) => outcome.catch(() => "failed")));
  const reads = [
    client.get(key("none")),
    client.get(key("text")),
    client.hmget(key("hash"), "a b", "none"),
  ];
  return [...written, ...(await Promise.all(reads))];
}

test("the edge's client answers as Upstash's does, with one request for calls made together", async () => {
  const [theirs, ours] = [redis.database(), redis.database()];
  const expected = await everyCommand(theirs.redis, theirs.key);
  const before = redis.stats.requests;
  expect(await everyCommand(small(), ours.key)).toEqual(expected);
  expect(redis.stats.requests - before).toBe(2);
  expect(expected.filter((outcome) => outcome === "failed")).toHaveLength(1);
});

test("a refused request fails its commands", async () => {
  await expect(small("wrong").get("a")).rejects.toThrow("401");
});
