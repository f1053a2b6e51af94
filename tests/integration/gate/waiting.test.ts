import { createServer } from "node:http";
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { MINUTE } from "../../../src/core/clock.ts";
import { Deadlines, REDIS_WAIT_MS } from "../../../src/defences/gate/state/deadline.ts";
import { PUBLISHED_SETTINGS } from "../../../src/settings/published.ts";
import { openDatabase } from "../../../src/storage/database.ts";
import { CHROME, CHROME_INSIDE, CURL, GPTBOT, nthAddress } from "../../support/clients.ts";
import { challengeForm, cookieOf, edgeProcess, publish, SIGNED_IN } from "../../support/gate.ts";
import { startRedis } from "../../support/redis.ts";

let redis;
beforeAll(async () => {
  redis = await startRedis();
  vi.spyOn(console, "log").mockImplementation(() => {});
  vi.spyOn(console, "error").mockImplementation(() => {});
});
afterAll(() => redis.close());
afterEach(() => vi.useRealTimers());

async function brokenRedis(answer) {
  const server = createServer(answer);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  return openDatabase({ url, token: "token", timeoutMs: 600_000 });
}
const silentRedis = () => brokenRedis(() => {});

test("an article view awaits no Redis call, cold or warm, signed in or not", async () => {
  // Redis never answers and the gate never gives up, so one awaited call would hang this test.
  const edge = edgeProcess(await silentRedis(), { redisWaitMs: 600_000, random: () => 0 });
  for (const headers of [CHROME, CHROME, SIGNED_IN, {}]) {
    expect((await edge.ask("/wiki/Home", headers)).status).toBe(200);
  }
});

test("article views cost one settings read a minute, and their sampled counts", async () => {
  const db = redis.database();
  await publish(db, {});
  const before = redis.stats.commands;
  const edge = edgeProcess(db, { random: () => 0.5 });
  for (let view = 0; view < 200; view++) await edge.ask("/wiki/Home", CHROME);
  await edge.settle();
  expect(redis.stats.commands - before).toBe(1);
});

test("a silent Redis holds a request for 2 s, all calls together, and the next for 150 ms", async () => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const deadlines = new Deadlines(REDIS_WAIT_MS);
  for (const expected of [2000, 150]) {
    const [started, { wait }] = [performance.now(), deadlines.start(() => {})];
    for (let call = 0; call < 3; call++) {
      await Promise.all([wait(new Promise(() => {}), null), vi.advanceTimersToNextTimerAsync()]);
    }
    expect(performance.now() - started).toBe(expected);
  }
});

test("a new process that Redis leaves waiting waves nothing through, but takes a pass", async () => {
  const edge = edgeProcess(await silentRedis(), { redisWaitMs: 5 });
  expect((await edge.ask("/api/history/Home", CURL)).status).toBe(429);
  expect((await edge.ask("/special/random", CHROME)).status).toBe(403);
  const body = await challengeForm(await edge.ask("/history/Home", CHROME_INSIDE));
  const cookie = cookieOf(await edge.ask("/challenge", CHROME, { method: "POST", body }));
  expect((await edge.ask("/history/Home", { ...CHROME, cookie })).status).toBe(200);
  expect((await edge.ask("/edit/Home", CHROME, { method: "POST" })).status).toBe(200);
});

test("with Redis down the rules stay, a process keeps the budget alone, and people get in", async () => {
  const db = await brokenRedis((_, response) => response.writeHead(500).end('{"error":"quota"}'));
  const edge = edgeProcess(db);
  expect((await edge.ask("/wiki/Home", GPTBOT)).status).toBe(418);
  const replies = await Promise.all(
    Array.from({ length: 150 }, (_, index) =>
      edge.ask("/history/Home", CHROME_INSIDE, { address: nthAddress(index) }),
    ),
  );
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(100);
  const body = await challengeForm(replies.find(({ status }) => status === 403));
  const cookie = cookieOf(await edge.ask("/challenge", CHROME, { method: "POST", body }));
  expect((await edge.ask("/history/Home", { ...CHROME, cookie })).status).toBe(200);
});

test("new settings are in force within a minute, and at once after an admin's write", async () => {
  let now = Date.now();
  const db = redis.database(() => now);
  const edge = edgeProcess(db);
  const status = async () => (await edge.ask("/wiki/Home", GPTBOT)).status;
  await publish(db, { gate: { clients: { training: "cheap" } } });
  expect(await status()).toBe(200);

  await publish(db, {});
  expect(await status()).toBe(200);
  await edge.ask("/api/settings", SIGNED_IN, { method: "PATCH" });
  expect(await status()).toBe(418);

  await publish(db, { gate: { mode: "off" } });
  now += MINUTE;
  expect(await status()).toBe(200);
});

test("unreadable or lost settings leave the last good ones in force", async () => {
  let now = Date.now();
  const db = redis.database(() => now);
  const edge = edgeProcess(db);
  const key = db.key(PUBLISHED_SETTINGS);
  await publish(db, { gate: { challengeBelow: 0 } });
  for (const harm of [async () => {}, () => db.redis.set(key, "{"), () => db.redis.del(key)]) {
    await harm();
    now += MINUTE;
    expect((await edge.ask("/history/Home", CHROME)).status).toBe(200);
  }
});
