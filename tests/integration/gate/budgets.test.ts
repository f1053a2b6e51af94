import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { HOUR, MINUTE } from "../../../src/core/clock.ts";
import { readCounts } from "../../../src/storage/counters.ts";
import { readLog } from "../../../src/storage/logs.ts";
import { CHROME, CHROME_INSIDE, CURL, GPTBOT, nthAddress } from "../../support/clients.ts";
import { edgeProcess, publish, SIGNED_IN } from "../../support/gate.ts";
import { startRedis } from "../../support/redis.ts";

let redis;
beforeAll(async () => {
  redis = await startRedis();
  vi.spyOn(console, "log").mockImplementation(() => {});
});
afterAll(() => redis.close());

async function wiki(settings = {}, options = {}) {
  const time = { now: Date.parse("2030-01-01T00:09:59Z") };
  const db = redis.database(() => time.now);
  await publish(db, settings);
  return { db, time, edge: edgeProcess(db, options) };
}

/** How many of the requests were served. Each comes from a new address unless one is given. */
async function served(edges, count, path, headers = CHROME_INSIDE, init = {}) {
  let total = 0;
  for (let index = 0; index < count; index++) {
    const edge = edges[index % edges.length];
    const { status } = await edge.ask(path, headers, { address: nthAddress(index), ...init });
    if (status === 200) total++;
  }
  return total;
}

test("a crawler with perfect headers and 1,000 addresses gets 100 pages from all processes together", async () => {
  const { db, edge } = await wiki();
  const edges = [edge, edgeProcess(db), edgeProcess(db)];
  expect(await served(edges, 1000, "/history/Home")).toBe(100);
  expect(await served(edges, 1, "/wiki/Home")).toBe(1);
  expect(await served(edges, 1, "/special/search?q=a")).toBe(1);
  expect(await served(edges, 1, "/history/Home", SIGNED_IN)).toBe(1);
  await Promise.all(edges.map(({ settle }) => settle()));
});

test("once the budget and the log's allowance are spent, a flood costs no Redis command", async () => {
  const { edge } = await wiki({ gate: { budgets: { pages: 10 } } });
  await served([edge], 100, "/history/Home");
  await edge.settle();
  const before = redis.stats.commands;
  expect(await served([edge], 500, "/history/Home")).toBe(0);
  await edge.settle();
  expect(redis.stats.commands - before).toBe(0);
});

test("requests that arrive together cannot overdraw the budget", async () => {
  const { edge } = await wiki({ gate: { budgets: { pages: 10 } } });
  const replies = await Promise.all(
    Array.from({ length: 100 }, (_, index) =>
      edge.ask("/diff/Home", CHROME_INSIDE, { address: nthAddress(index) }),
    ),
  );
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(10);
});

test("one address, or one IPv6 /64, cannot spend everyone's budget", async () => {
  const { db, edge } = await wiki({ gate: { budgets: { pages: 6, pagesPerAddress: 2 } } });
  const edges = [edge, edgeProcess(db)];
  expect(await served(edges, 10, "/edit/A", CHROME_INSIDE, { address: "2001:db8::1" })).toBe(2);
  expect(await served(edges, 2, "/edit/A", CHROME_INSIDE, { address: "2001:db8::2" })).toBe(0);
  expect(await served(edges, 10, "/edit/A")).toBe(4);
});

test("a spent budget reopens after its span, and later when it is spent again at once", async () => {
  const { edge, time } = await wiki({ gate: { budgets: { pages: 3 } } });
  const after = (wait) => {
    time.now += wait;
    return served([edge], 5, "/history/Home");
  };
  expect(await after(0)).toBe(3);
  expect(await after(9 * MINUTE)).toBe(0);
  expect(await after(MINUTE)).toBe(3);
  expect(await after(HOUR - MINUTE)).toBe(0);
  expect(await after(MINUTE)).toBe(3);
});

test("steady use under the limit never meets a challenge", async () => {
  const { edge, time } = await wiki({ gate: { budgets: { pages: 4 } } });
  for (let step = 0; step < 12; step++, time.now += 4 * MINUTE) {
    expect(await served([edge], 1, "/history/Home")).toBe(1);
  }
});

test("search has a budget of its own, past which a script is told when to come back", async () => {
  const { edge } = await wiki({ gate: { budgets: { searches: 3 } } });
  expect(await served([edge], 5, "/special/search?q=a", CHROME)).toBe(3);
  expect(await served([edge], 1, "/history/Home")).toBe(1);
  const reply = await edge.ask("/api/search?q=a", CURL);
  expect([reply.status, reply.headers.get("retry-after")]).toEqual([429, "600"]);
  expect((await reply.json()).error.code).toBe("rate-limited");
});

test("the API and POST are no way around the budget, yet saves go through", async () => {
  const { edge } = await wiki({ gate: { budgets: { pages: 3 } } });
  const madeUp = { ...CURL, authorization: "Bearer made-up" };
  expect(await served([edge], 5, "/api/history/Home", madeUp)).toBe(3);
  expect(await served([edge], 2, "/history/Home", CHROME_INSIDE, { method: "POST" })).toBe(0);
  expect(await served([edge], 2, "/edit/Home", CHROME_INSIDE, { method: "OPTIONS" })).toBe(0);
  for (const [path, headers, method] of [
    ["/edit/Home", CHROME, "POST"],
    ["/api/pages/Home", CURL, "PUT"],
  ]) {
    const saved = await edge.ask(path, headers, { method, body: "typed" });
    expect(await saved.text()).toBe("origin typed");
  }
});

test("the under-attack switch asks for passes until it runs out", async () => {
  const { edge, time } = await wiki({ underAttackUntil: "2030-01-01T01:00:00Z" });
  expect((await edge.ask("/history/Home", CHROME_INSIDE)).status).toBe(403);
  expect((await edge.ask("/api/history/Home", CURL)).status).toBe(429);
  expect(await served([edge], 1, "/wiki/Home")).toBe(1);
  expect(await served([edge], 1, "/edit/Home", CHROME, { method: "POST" })).toBe(1);
  time.now += HOUR;
  expect(await served([edge], 1, "/history/Home")).toBe(1);
});

test("refusals are counted and logged without their query, and allowed requests are sampled", async () => {
  const draws = [0.05, 0.5];
  const { db, edge } = await wiki({}, { random: () => draws.shift() });
  await edge.ask("/reset-password?token=private", GPTBOT);
  await edge.ask("/history/Home", CHROME);
  await served([edge], 2, "/wiki/Home");
  await edge.settle();
  expect((await readCounts(db, 1))[0].counts).toEqual({
    "request:block:training": 1,
    "rule:block:client-policy": 1,
    "request:challenge:browser": 1,
    "rule:challenge:ColdLink": 1,
    "rule:challenge:ExpensiveActions": 1,
    "request:allow:browser": 10,
  });
  const log = await readLog(db, "gate");
  expect(log.find(({ action }) => action === "block")).toMatchObject({
    address: "192.0.2.1",
    details: { path: "/reset-password", client: "training" },
  });
  expect(JSON.stringify(log)).not.toContain("private");
});

test("an admin sees a refusal at once, though its batch is still gathering", async () => {
  const { db, edge } = await wiki({}, { gather: () => new Promise(() => {}) });
  await edge.ask("/wiki/Home", GPTBOT);
  await edge.ask("/admin/logs/gate", CHROME);
  expect(await readLog(db, "gate")).toEqual([]);
  await edge.ask("/admin/logs/gate", SIGNED_IN);
  expect(await readLog(db, "gate")).toMatchObject([{ action: "block" }]);
});

test.for([
  ["log", ["would-block"]],
  ["off", []],
])("in %s mode nothing is refused, and the log holds %o", async ([mode, actions]) => {
  const { db, edge } = await wiki({ gate: { mode } });
  expect(await served([edge], 1, "/history/Home", GPTBOT)).toBe(1);
  expect((await edge.ask("/index.php/Home", GPTBOT)).headers.get("location")).toBe("/wiki/Home");
  await edge.settle();
  expect([...new Set((await readLog(db, "gate")).map(({ action }) => action))]).toEqual(actions);
});
