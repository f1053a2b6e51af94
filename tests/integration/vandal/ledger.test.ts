import { afterAll, beforeAll, expect, test } from "vitest";
import { DAY } from "../../../src/core/clock.ts";
import { vandalSchema } from "../../../src/settings/sections/vandal.ts";
import {
  clearLedger,
  LEDGER_CAP,
  LEDGER_DAYS,
  readLedger,
  recordEvent,
} from "../../../src/defences/vandal/ledger.ts";
import { startRedis } from "../../support/redis.ts";

const DEFAULTS = vandalSchema.parse({});
const EDIT = { kind: "edit", page: "Home", oldSize: 100, newSize: 100 };

let redis;
beforeAll(async () => (redis = await startRedis()));
afterAll(() => redis.close());

test("recording costs three commands in one request, and counts the event itself", async () => {
  const db = redis.database();
  const { requests, commands } = redis.stats;
  expect(await recordEvent(db, DEFAULTS, "Ann", EDIT)).toEqual({ score: 1.2, crossed: false });
  expect([redis.stats.requests - requests, redis.stats.commands - commands]).toEqual([1, 3]);
});

test("of parallel saves, none misses one that came before it", async () => {
  const db = redis.database(() => 1000);
  const saves = Array.from({ length: 10 }, () => recordEvent(db, DEFAULTS, "Ann", EDIT));
  const seen = (await Promise.all(saves)).map(({ score }) => Math.round(score / 1.2));
  for (const [index, count] of seen.toSorted((a, b) => a - b).entries()) {
    expect(count).toBeGreaterThan(index);
  }
});

test("a full ledger drops its oldest event, and stores only the start of a title", async () => {
  const db = redis.database();
  const key = db.key("vandal:ledger:Ann");
  const old = JSON.stringify({ ...EDIT, time: db.clock() });
  await db.redis.rpush(key, ...Array(LEDGER_CAP).fill(old));
  await recordEvent(db, DEFAULTS, "Ann", { kind: "create", page: "x".repeat(2000) });
  expect(await db.redis.llen(key)).toBe(LEDGER_CAP);
  expect((await readLedger(db, "Ann")).at(-1).page).toBe("x".repeat(120));
});

test("old events are forgotten, and an idle ledger expires", async () => {
  let now = Date.UTC(2026, 0, 1);
  const db = redis.database(() => now);
  await recordEvent(db, DEFAULTS, "Ann", EDIT);
  expect(await db.redis.pttl(db.key("vandal:ledger:Ann"))).toBeGreaterThan(DAY);
  now += LEDGER_DAYS * DAY;
  expect(await readLedger(db, "Ann")).toEqual([]);
});

test("clearing one editor's ledger leaves another's", async () => {
  const db = redis.database();
  for (const name of ["Ann", "Bob"]) await recordEvent(db, DEFAULTS, name, EDIT);
  await clearLedger(db, "Ann");
  expect(await readLedger(db, "Ann")).toEqual([]);
  expect(await readLedger(db, "Bob")).toMatchObject([EDIT]);
});
