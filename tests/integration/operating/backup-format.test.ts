import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { signIn } from "../../../src/web/forms/account/sign-in.ts";
import { formatBackup, parseBackup } from "../../../src/upkeep/backup/backup-file.ts";
import { restoreBackup } from "../../../src/upkeep/backup/restore-backup.ts";
import { takeBackup } from "../../../src/upkeep/backup/take-backup.ts";
import { drainOutbox } from "../../../src/editing/queue/outbox.ts";
import { readCounts } from "../../../src/storage/counters.ts";
import { openDatabase } from "../../../src/storage/database.ts";
import { readLog } from "../../../src/storage/logs.ts";
import { readLedger } from "../../../src/defences/vandal/ledger.ts";
import { PASSWORD } from "../../support/accounts.ts";
import { callApi, testBackend, visitAs } from "../../support/backend.ts";
import { forwardTo, startFaultProxy } from "../../support/fault-proxy.ts";
import { BLOCKED_ADDRESS } from "../../support/operator.ts";
import { startRedis } from "../../support/redis.ts";

// Written by the first release. It stands for what deployed wikis hold: add others, never edit it.
const FORMAT_1 = readFileSync(
  join(import.meta.dirname, "../../fixtures/backup-format-1.json"),
  "utf8",
);
const BOT_TOKEN =
  "hedgerow_5469647920426f74_a6eb175bc2ea485999f662ad3350a30f_f5b9d3330b57bc4bd5da832be4c4d657";

const redis = await startRedis();
afterAll(() => redis.close());
const contents = async (db) =>
  (await takeBackup(db, undefined)).keys.map(({ name, type, value }) => [
    name,
    type,
    type === "set" || type === "hash"
      ? value.toSorted((a, b) => String(a).localeCompare(String(b)))
      : value,
  ]);

test("everything that format 1 stored still opens through the product", async () => {
  const backup = parseBackup(FORMAT_1);
  const files = {
    "pages/Home.md": "A hedge is a line of shrubs.\n",
    "pages/Rules.md": "Be kind.\n",
  };
  const backend = await testBackend({ files, clock: () => backup.time });
  const { db } = backend;
  await restoreBackup(db, backup);
  const create = async (title, init) =>
    (
      await callApi(backend, "PUT", `/api/pages/${title}`, {
        json: { text: "Text.", baseRevision: null },
        ...init,
      })
    ).body;

  await drainOutbox(backend);
  expect(backend.git("show", "HEAD:pages/Queued.md")).toBe("Saved while GitHub was down.");

  const visitor = await visitAs(backend, "anonymous");
  expect(await signIn(visitor, { name: "Hazel", password: PASSWORD })).toMatchObject({
    name: "Hazel",
  });
  const people = await callApi(backend, "GET", "/api/admin/people?group=moderator", {
    admin: true,
  });
  expect(people.body.people).toMatchObject([{ name: "Hazel" }]);
  expect(
    (await create("ByBot", { headers: { authorization: `Bearer ${BOT_TOKEN}` } })).status,
  ).toBe("saved");
  expect(backend.git("log", "-1", "--format=%an")).toBe("Tidy Bot");
  expect((await create("New", { ip: BLOCKED_ADDRESS })).error.code).toBe("blocked");
  expect((await create("Rules")).error.code).toBe("protected");

  const [held] = (await callApi(backend, "GET", "/api/admin/held", { admin: true })).body.held;
  expect(JSON.stringify(await readLedger(db, held.author))).toContain("Hawthorn");
  await callApi(backend, "POST", "/api/admin/approve", { admin: true, json: { id: held.id } });
  expect(backend.git("show", "HEAD:pages/Hawthorn.md")).toBe("Hawthorn flowers in May. 山楂");

  expect(await readLog(db, "links")).toMatchObject([{ page: "Spam", address: "192.0.2.12" }]);
  const hours = await readCounts(db, 1);
  expect(hours.filter(({ counts }) => counts["edit:refused:spam-link"])).toHaveLength(1);
});

test("an edit that was settled since the backup stays settled", async () => {
  const backend = await testBackend({ settings: { review: { holdAnonymous: true } } });
  const propose = async (title) =>
    (
      await callApi(backend, "PUT", `/api/pages/${title}`, {
        json: { text: "Text.", baseRevision: null },
      })
    ).body.id;
  const judge = (verdict, id) =>
    callApi(backend, "POST", `/api/admin/${verdict}`, { admin: true, json: { id } });
  const [approved, waiting] = [await propose("Hazel"), await propose("Holly")];
  const backup = await takeBackup(backend.db, undefined);
  const rejected = await propose("Nonsense");
  await judge("approve", approved);
  await judge("reject", rejected);

  await restoreBackup(backend.db, backup);
  const stateOf = async (id) => (await callApi(backend, "GET", `/api/edits/${id}`)).body.state;
  expect(await Promise.all([approved, waiting, rejected].map(stateOf))).toEqual([
    "published",
    "held",
    "rejected",
  ]);
  expect(await backend.db.redis.hkeys(backend.db.key("held"))).toEqual([waiting]);
});

test("keys of every type, size and life come back as they were, and no other wiki's are touched", async () => {
  const [from, to, neighbour] = [redis.database(), redis.database(), redis.database()];
  for (const name of ["a", "b", "c"])
    await from.redis.set(from.key(`edit:${name}`), randomBytes(450_000).toString("base64"));
  await from.redis.set(from.key("number"), "123", { px: 3_600_000 });
  await from.redis.hset(
    from.key("hash *"),
    Object.fromEntries([
      ["__proto__", "null"],
      ["é\n", "OK"],
      ["1", ""],
    ]),
  );
  await from.redis.sadd(from.key("set"), "1", "true");
  await from.redis.rpush(from.key("list"), ...Array.from({ length: 1200 }, (_, n) => `${n % 7}`));
  await from.redis.zadd(
    from.key("zset"),
    { score: 0.1, member: "{}" },
    { score: 1.8e12, member: "2" },
  );
  await to.redis.set(to.key("made-later"), "1");
  await neighbour.redis.set(neighbour.key("theirs"), "1");

  await restoreBackup(to, parseBackup(formatBackup(await takeBackup(from, undefined))));
  expect(await contents(to)).toEqual(await contents(from));
  expect(await to.redis.pttl(to.key("set"))).toBe(-1);
  expect(await to.redis.ttl(to.key("number"))).toBeGreaterThan(3000);
  expect(await contents(neighbour)).toEqual([["theirs", "string", "1"]]);
});

test("what has expired since the backup stays gone", async () => {
  const backup = parseBackup(FORMAT_1);
  const db = redis.database(() => backup.time + 100 * 86_400_000);
  await restoreBackup(db, backup);
  expect(JSON.stringify(await contents(db))).not.toContain("192.0.2.12");
});

test("a fault during the upload changes nothing", async () => {
  const proxy = await startFaultProxy(forwardTo(redis.url));
  onTestFinished(() => proxy.close());
  const backup = parseBackup(FORMAT_1);
  const db = openDatabase({ url: proxy.url, token: redis.token, clock: () => backup.time });
  await db.redis.set(db.key("blocks"), "as before");
  proxy.inject(() => "lose-reply");
  await expect(restoreBackup(db, backup)).rejects.toThrow("fetch failed");
  proxy.inject(null);
  expect(await contents(db)).toEqual([["blocks", "string", "as before"]]);
});

test.each([
  ["empty", "", "not a Hedgerow backup"],
  ["other JSON", '{"keys":[]}', "not a Hedgerow backup"],
  ["cut short", FORMAT_1.slice(0, -20), "cut short"],
  ["changed in one letter", FORMAT_1.replace("Vandalism", "Vandalisn"), "checksum"],
  ["short of a line", FORMAT_1.replace(/\n.*\n/, "\n"), "checksum"],
  ["from a later release", FORMAT_1.replace('"version":1', '"version":2'), "upgrade"],
])("a file that is %s is refused", (_, text, words) => {
  expect(parseBackup(text)).toMatchObject({
    status: "refused",
    message: expect.stringContaining(words),
  });
});
