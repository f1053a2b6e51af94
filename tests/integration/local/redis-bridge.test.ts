import { Ratelimit } from "@upstash/ratelimit";
import { afterAll, expect, test } from "vitest";
import { openDatabase } from "../../../src/storage/database.ts";
import { startRedis } from "../../support/redis.ts";

const server = await startRedis();
const { redis } = server.database();
afterAll(() => server.close());

test.each(["123", "OK", "", "null", "Grüße 世界 🦔", "a\r\nb\0"])(
  "%j comes back as it went",
  async (text) => {
    await redis.set("text", text);
    expect(await redis.get("text")).toBe(text);
  },
);

test("writes made together share a request, and one failure spoils no other", async () => {
  await redis.set("word", "a");
  const before = { ...server.stats };
  const [failed, appended] = await Promise.allSettled([
    redis.incr("word"),
    redis.append("word", "b"),
  ]);
  expect(failed.reason.message).toMatch(/not an integer/);
  expect(appended.value).toBe(2);
  expect(server.stats).toEqual({ requests: before.requests + 1, commands: before.commands + 2 });
});

test("transactions do not interleave, and a malformed one does nothing", async () => {
  const twice = () => redis.multi().incr("pairs").incr("pairs").exec();
  const results = await Promise.all(Array.from({ length: 20 }, twice));
  expect(results.map(([first, second]) => second - first)).toEqual(Array(20).fill(1));
  await expect(redis.multi().incr("pairs").del().exec()).rejects.toThrow(/EXECABORT/);
  expect(await redis.get("pairs")).toBe("40");
});

test("Upstash's limiter runs, and its script is found by hash from the second call", async () => {
  const limiter = new Ratelimit({ redis, limiter: Ratelimit.slidingWindow(2, "100 d") });
  expect((await limiter.limit("someone")).success).toBe(true);
  const before = server.stats.commands;
  expect((await limiter.limit("someone")).success).toBe(true);
  expect(server.stats.commands - before).toBe(1);
  expect((await limiter.limit("someone")).success).toBe(false);
});

test("a copy or a reading of a value is not changed by later writes to it", async () => {
  await redis.rpush("list", "b", "a");
  await redis.copy("list", "copy");
  await redis.exec(["SORT", "list", "ALPHA"]);
  const [read] = await redis.multi().lrange("list", 0, -1).lpop("list").exec();
  expect([read, await redis.lrange("copy", 0, -1)]).toEqual([
    ["b", "a"],
    ["b", "a"],
  ]);
});

test("a wrong token and an oversize request are refused", async () => {
  const stranger = openDatabase({ url: server.url, token: "wrong" });
  await expect(stranger.redis.get("text")).rejects.toThrow(/WRONGPASS/);
  await expect(redis.set("big", "x".repeat(1024 * 1024))).rejects.toThrow(/max request size/);
});
