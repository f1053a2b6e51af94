import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { addBlock } from "../../../src/accounts/blocks.ts";
import { accountKey, isNewOrBlocked } from "../../../src/accounts/new-account.ts";
import { DAY } from "../../../src/core/clock.ts";
import { advanceIndex, replaceIndex } from "../../../src/storage/catalog-index.ts";
import { CHROME, CHROME_INSIDE, CURL, nthAddress } from "../../support/clients.ts";
import { challengeForm, cookieOf, edgeProcess, publish } from "../../support/gate.ts";
import { startRedis } from "../../support/redis.ts";

let redis;
beforeAll(async () => {
  redis = await startRedis();
  vi.spyOn(console, "log").mockImplementation(() => {});
});
afterAll(() => redis.close());

const ONE = { address: "192.0.2.1" };
const as = (name) => ({ ...CHROME_INSIDE, cookie: `name=${name}` });
const nameOf = async (headers) => /^name=(.*)/.exec(headers.get("cookie") ?? "")?.[1] ?? null;
const sending = (bytes) => ({ origin: () => new Response(new Uint8Array(bytes)) });

async function wiki(budgets, { gate, ...settings } = {}) {
  const time = { now: Date.parse("2030-01-01T00:00:00Z") };
  const db = redis.database(() => time.now);
  await publish(db, { gate: { budgets, ...gate }, ...settings });
  const start = () =>
    edgeProcess(db, {
      isSignedIn: async (headers) => (await nameOf(headers)) !== null,
      accounts: { nameOf, isNewOrBlocked: (...given) => isNewOrBlocked(db, ...given) },
    });
  const edge = start();
  /** How many were served, each from a new address unless one is given. */
  async function served(count, path, headers, { anew, ...init } = {}) {
    let total = 0;
    for (let index = 0; index < count; index++) {
      const via = anew ? start() : edge;
      const reply = await via.ask(path, headers, { address: nthAddress(index), ...init });
      await via.settle();
      if (reply.ok) total++;
    }
    return total;
  }
  return { db, time, edge, served };
}

test.for([false, true])("uploads and scripts are bounded (new processes: %s)", async (anew) => {
  const { served, time } = await wiki({ megabytes: 5, megabytesPerAddress: 2 });
  const large = { ...sending(1e6), anew };
  expect(await served(6, "/files/a.png", CHROME, { ...large, ...ONE })).toBe(2);
  expect(await served(6, "/_astro/editor.js", CHROME, large)).toBe(3);
  expect(await served(2, "/files/small.png", CHROME, { ...sending(9000), anew })).toBe(2);
  expect(await served(1, "/wiki/Home", CHROME, { ...large, ...ONE })).toBe(1);
  time.now += DAY;
  expect(await served(1, "/files/a.png", CHROME, { ...large, ...ONE })).toBe(1);
});

test("made-up titles stop reaching the origin, and every page that exists still opens", async () => {
  const { db, edge } = await wiki({ missing: 5 });
  const paths = ["pages/Oak tree.md", "pages/100%41.md", "pages/Birds/index.md", "files/a.png"];
  await replaceIndex(
    db,
    null,
    "one",
    paths.map((path) => ({ path, blob: "b" })),
  );
  await edge.ask("/robots.txt", CHROME);
  const origin = vi.fn(() => new Response("", { status: 404 }));
  for (let index = 0; index < 40; index++) {
    const path = `/${["wiki", "info", "files"][index % 3]}/Made_up_${index}`;
    expect((await edge.ask(path, CHROME, { origin, address: nthAddress(index) })).status).toBe(404);
  }
  expect(origin).toHaveBeenCalledTimes(5);
  expect(await (await edge.ask("/wiki/New", CHROME)).text()).toContain('href="/edit/New"');

  const changes = [{ path: "pages/New.md", blob: "b" }];
  await advanceIndex(db, "one", { revision: "two", changes }, null);
  for (const path of "/ /wiki/oak_Tree /wiki/100%2541 /wiki/Birds /files/a.png /wiki/New /wiki/Trees/ /wiki/Category:Trees".split(
    " ",
  )) {
    expect((await edge.ask(path, CHROME)).status, path).toBe(200);
  }
  await edge.settle();
});

test("with no catalog to ask, no title is called missing", async () => {
  const { served } = await wiki({ missing: 1 });
  await served(2, "/wiki/No", CHROME, { origin: () => new Response("", { status: 404 }) });
  expect(await served(1, "/wiki/Home", CHROME)).toBe(1);
});

test("other uncached routes are bounded, and that shuts out no reader, editor or admin", async () => {
  const { edge, served } = await wiki({ calls: 5, callsPerAddress: 2 });
  expect(await served(4, "/api/pages/Home", CURL, { ...ONE, anew: true })).toBe(2);
  expect(await served(6, "/special/random", CHROME, { anew: true })).toBe(3);
  expect(await served(1, "/wiki/Home", CHROME, { method: "POST" })).toBe(0);
  expect(await served(1, "/wiki/Home", CHROME)).toBe(1);
  expect(await served(1, "/api/pages/Home", CURL, { method: "PUT" })).toBe(1);
  expect(await served(4, "/login", CHROME, ONE)).toBe(2);
  expect(await served(4, "/login", CHROME)).toBe(4);

  const body = await challengeForm(await edge.ask("/signup", CHROME));
  const cookie = cookieOf(await edge.ask("/challenge", CHROME, { method: "POST", body }));
  expect(await served(1, "/signup", { ...CHROME, cookie })).toBe(1);
});

test("past the budget, a request that would miss the cache gets the shared copy", async () => {
  const { edge } = await wiki({ calls: 1 });
  const origin = ({ url, headers }) =>
    new Response(`${new URL(url).search} ${headers.get("cookie")}`);
  const headers = { ...CHROME, cookie: "a=1; hedgerow_changed=7" };
  const sent = async () => (await edge.ask("/wiki/Home?none=1", headers, { origin })).text();
  expect([await sent(), await sent()]).toEqual(["?none=1 a=1; hedgerow_changed=7", " a=1"]);
});

test.for([false, true])(
  "new and blocked accounts are bounded (new processes: %s)",
  async (anew) => {
    const { db, time, served } = await wiki({ newAccountPages: 5, pagesPerNewAccount: 2 });
    const old = { created: 0, edits: 500 };
    const accounts = { New: { created: time.now }, Old: old, Blocked: old };
    for (const [name, fields] of Object.entries(accounts)) {
      await db.redis.hset(db.key(accountKey(name)), fields);
    }
    await addBlock(db, { target: "Blocked", reason: "", by: "Owner", expires: null });
    const counts = [];
    for (const name of ["New", "Blocked", "Gone", "Old"]) {
      counts.push(await served(4, "/history/Home", as(name), { anew }));
    }
    expect(counts).toEqual([2, 2, 1, 4]);
    expect(await served(1, "/history/Home", CHROME_INSIDE)).toBe(1);
    expect(await served(1, "/wiki/Home", as("New"))).toBe(1);
    expect(await served(1, "/edit/Home", as("New"), { method: "POST" })).toBe(1);
  },
);

test("an address that the throttle excludes is past the gate's budgets too", async () => {
  const { served } = await wiki(
    { pagesPerAddress: 1, callsPerAddress: 1, megabytesPerAddress: 1 },
    { throttle: { excludedAddresses: ["192.0.2.0/24"] } },
  );
  for (const path of ["/edit/Home", "/special/random", "/files/a.png"]) {
    expect(await served(3, path, CHROME, { ...ONE, ...sending(1e6), anew: true })).toBe(3);
  }
});

test.for([{ mode: "log" }, { mode: "off" }, { preset: "blockai" }])(
  "under %o no such budget refuses",
  async (gate) => {
    const { served } = await wiki({ calls: 1, megabytes: 1 }, { gate });
    expect(await served(3, "/special/random", CHROME)).toBe(3);
    expect(await served(3, "/files/a.png", CHROME, sending(1e6))).toBe(3);
  },
);
