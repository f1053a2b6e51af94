import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { settingsSchema } from "../../../src/settings/schema.ts";
import { readLog } from "../../../src/storage/logs.ts";
import { charge } from "../../../src/defences/throttle/charge.ts";
import { countersFor } from "../../../src/editing/limits/limits.ts";
import {
  clearPasswordAttempts,
  throttlePassword,
} from "../../../src/editing/limits/password-attempts.ts";
import { knownThrottled, throttle } from "../../../src/editing/limits/throttle.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../../support/corpus.ts";
import { startRedis } from "../../support/redis.ts";

const redis = await startRedis();
afterAll(() => redis.close());

let db;
beforeEach(() => {
  db = redis.database(() => Date.now());
  vi.useFakeTimers({ toFake: ["Date"], now: Date.UTC(2030, 0, 1, 0, 0, 59, 900) });
});
afterEach(() => vi.useRealTimers());

const wait = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);
const stranger = (address) => ({
  kind: "anonymous",
  name: "Anon",
  address,
  groups: ["anonymous"],
  rights: [],
});
const member = (name, address, groups, rights = []) => ({
  kind: "account",
  name,
  address,
  groups,
  rights,
});
const visit = (editor, section = {}) => ({
  backend: { db },
  settings: settingsSchema.parse({ throttle: section }),
  editor,
});
const edit = (address, section = {}) => throttle(visit(stranger(address), section), "edit");
const many = (count, attempt) => Promise.all(Array.from({ length: count }, (_, n) => attempt(n)));
const accepted = (results) => results.filter((result) => result === null).length;

test("gives MediaWiki's observed result for every step of every scenario", async ({ skip }) => {
  skip(!hasCorpus, NO_CORPUS);
  const scenarios = readFileSync(corpusFile("verdicts/rate-limits.jsonl"), "utf8")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .filter(({ accident }) => !accident);
  expect(scenarios.length).toBeGreaterThan(15);

  for (const { name, limits, excludedIPs, steps } of scenarios) {
    db = redis.database();
    const results = [];
    for (const { userId, ip, newbie, noratelimit } of steps) {
      const groups = newbie ? ["newbie"] : ["autoconfirmed", ...(userId === 1 ? ["admin"] : [])];
      const rights = noratelimit ? ["noratelimit"] : [];
      const editor = userId === 0 ? stranger(ip) : member(`User ${userId}`, ip, groups, rights);
      // Deletion has no default limits, so the scenario's are the only ones.
      const section = { limits: { delete: limits }, excludedAddresses: excludedIPs };
      results.push((await throttle(visit(editor, section), "delete")) ? "refused" : "allowed");
    }
    expect(results, name).toEqual(steps.map(({ result }) => result));
  }
});

describe("a parallel flood", () => {
  test("from one address gets exactly the address's limit", async () => {
    expect(accepted(await many(60, () => edit("192.0.2.1")))).toBe(8);
  });

  test("through one IPv6 /64 gets exactly the subnet's limit", async () => {
    expect(accepted(await many(60, (n) => edit(`2001:db8::${n + 1}`)))).toBe(20);
  });

  test("from many networks gets exactly the limit on all anonymous editors", async () => {
    const section = { limits: { edit: { anon: [15, 3600] } } };
    expect(accepted(await many(40, (n) => edit(`10.0.${n}.1`, section)))).toBe(15);
  });

  test("across instances neither passes the limit nor shuts out a neighbour", async () => {
    const { throttle: section } = settingsSchema.parse({});
    const store = { redis: db.redis, prefix: db.key("limit") };
    const direct = async (address) =>
      (await charge(store, countersFor(section, stranger(address), "edit"))).full;
    const [flood, neighbour] = await Promise.all([
      many(60, () => direct("192.0.2.1")),
      direct("192.0.2.2"),
    ]);
    expect(flood.filter((full) => full.length === 0)).toHaveLength(8);
    expect(neighbour).toEqual([]);
    expect(accepted(await many(30, (n) => edit(`192.0.2.${n + 3}`)))).toBe(20 - 8 - 1);
  });

  test("costs no command and no log entry once it has been refused", async () => {
    await many(9, () => edit("192.0.2.1"));
    const { commands } = redis.stats;
    expect(accepted(await many(200, () => edit("192.0.2.1")))).toBe(0);
    expect(knownThrottled(visit(stranger("192.0.2.1")), "edit")?.code).toBe("rate-limited");
    expect(redis.stats.commands).toBe(commands);
    expect(await readLog(db, "throttle")).toMatchObject([
      { action: "throttled", address: "192.0.2.1", details: { key: "ip", limit: "8/60" } },
    ]);
  });
});

test("an allowed edit takes one round trip for all its counters", async () => {
  await edit("192.0.2.1");
  const { requests } = redis.stats;
  await edit("192.0.2.1");
  expect(redis.stats.requests - requests).toBe(1);
});

test("the turn of a minute opens nothing, and Retry-After is exact", async () => {
  await many(8, () => edit("192.0.2.1"));
  wait(20);
  const { retryAfter, message } = await edit("192.0.2.1");
  expect(retryAfter).toBe(40);
  expect(message).toContain("Try again in 40 seconds");
  wait(39);
  expect((await edit("192.0.2.1")).retryAfter).toBe(1);
  wait(1);
  expect(accepted(await many(10, () => edit("192.0.2.1")))).toBe(8);
});

test("Retry-After names the longest wait when two counters are full", async () => {
  const section = { limits: { edit: { ip: [1, 60], subnet: [1, 600] } } };
  await edit("192.0.2.1", section);
  expect((await edit("192.0.2.1", section)).retryAfter).toBe(600);
});

test("every counter expires, refunded or not", async () => {
  await many(9, () => edit("192.0.2.1"));
  const keys = await db.redis.keys(db.key("limit:*"));
  expect(keys).toHaveLength(3);
  for (const key of keys) expect(await db.redis.pttl(key)).toBeGreaterThan(0);
});

test("a changed limit is in force at once", async () => {
  await many(9, () => edit("192.0.2.1"));
  const section = { limits: { edit: { ip: [2, 60] } } };
  expect(accepted(await many(5, () => edit("192.0.2.1", section)))).toBe(2);
});

test("log mode allows and logs, and off does neither", async () => {
  const limits = { edit: { ip: [0, 60] } };
  expect(await edit("192.0.2.1", { limits, mode: "off" })).toBeNull();
  expect(await readLog(db, "throttle")).toEqual([]);
  expect(await edit("192.0.2.1", { limits, mode: "log" })).toBeNull();
  expect(await readLog(db, "throttle")).toMatchObject([{ action: "would-throttle" }]);
  expect((await edit("192.0.2.1", { limits })).code).toBe("rate-limited");
});

test("the limiter's time-out is a refusal for all who wait behind it", async () => {
  vi.useFakeTimers();
  const fault = vi.spyOn(console, "error").mockImplementation(() => undefined);
  const never = () => new Promise(() => undefined);
  db = { ...db, redis: { eval: never, evalsha: never } };
  const results = many(3, () => edit("192.0.2.1"));
  await vi.advanceTimersByTimeAsync(2500);
  expect((await results).map(({ code }) => code)).toEqual(Array(3).fill("unavailable"));
  fault.mockRestore();
});

describe("password attempts", () => {
  const guess = (name, address) => throttlePassword(visit(stranger(address)), name);

  test("stop at five for one name and address, however it is spelt or rotated", async () => {
    const results = await many(8, (n) => guess(n % 2 ? "ada" : "ADA", `2001:db8::${n + 1}`));
    expect(accepted(results)).toBe(5);
    expect(await guess("Ada", "192.0.2.1")).toBeNull();
    expect(await guess("Grace", "2001:db8::1")).toBeNull();
  });

  test("stop at 150 in two days", async () => {
    let allowed = 0;
    for (let round = 0; round < 31; round++, wait(300)) {
      allowed += accepted(await many(5, () => guess("Ada", "192.0.2.1")));
    }
    expect(allowed).toBe(150);
  });

  test("start again after a success", async () => {
    await many(6, () => guess("Ada", "192.0.2.1"));
    await clearPasswordAttempts(visit(stranger("192.0.2.1")), "Ada");
    expect(await guess("Ada", "192.0.2.1")).toBeNull();
  });
});
