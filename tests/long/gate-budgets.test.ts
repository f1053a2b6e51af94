import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { CHROME, CHROME_INSIDE, nthAddress } from "../support/clients.ts";
import { startWiki } from "../support/wiki.ts";

const pages = { Home: "Welcome.", Oak: "A tree." };

async function statuses(wiki, count, path, init = {}) {
  const seen = {};
  for (let index = 0; index < count; index++) {
    const request = { headers: CHROME_INSIDE, ip: nthAddress(index), ...init };
    const reply = await wiki.fetch(path.replace("#", String(index)), request);
    await reply.arrayBuffer();
    seen[reply.status] = (seen[reply.status] ?? 0) + 1;
  }
  return seen;
}

let wiki;
beforeAll(async () => {
  const budgets = { missing: 5, megabytesPerAddress: 6, pagesPerNewAccount: 3 };
  const files = { "files/large.bin": randomBytes(3 * 2 ** 20) };
  wiki = await startWiki({ pages, files, settings: { gate: { budgets } } });
  await wiki.fetch("/wiki/Home");
  await wiki.idle();
  await wiki.fetch("/api/settings", { method: "PATCH", admin: true, json: {} });
});
afterAll(() => wiki.stop());

test("one address gets its share of a large upload, and no more", async () => {
  const init = { ip: "198.51.100.1" };
  expect(await statuses(wiki, 5, "/files/large.bin", init)).toEqual({ 200: 2, 429: 3 });
  expect(await statuses(wiki, 1, "/wiki/Home", init)).toEqual({ 200: 1 });
});

test("made-up titles stop calling functions, while an article that nobody has read opens", async () => {
  const before = (await wiki.stats()).functions.ssr;
  expect(await statuses(wiki, 30, "/wiki/Made_up_#")).toEqual({ 404: 30 });
  expect((await wiki.stats()).functions.ssr - before).toBe(5);
  expect(await statuses(wiki, 1, "/wiki/oak")).toEqual({ 200: 1 });
});

test("a new account's histories are bounded", async () => {
  const password = "a long walk by the hedge";
  const body = new URLSearchParams({ name: "Newcomer", password, again: password });
  const reply = await wiki.fetch("/signup", { method: "POST", headers: CHROME_INSIDE, body });
  const cookie = reply.headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");
  const headers = { ...CHROME, cookie };
  expect(await statuses(wiki, 5, "/history/Home", { headers })).toEqual({ 200: 3, 403: 2 });
  expect(wiki.output()).not.toContain('"fault"');
});

test("a budget and the under-attack switch hold with a new, distant edge process each time", async () => {
  const far = await startWiki({ pages, realistic: { requestsPerEdge: 1, edgeRedisMs: 200 } });
  onTestFinished(() => far.stop());
  const patch = (json) => far.fetch("/api/settings", { method: "PATCH", admin: true, json });
  await patch({ gate: { budgets: { pages: 2 } } });
  expect(await statuses(far, 4, "/history/Home")).toEqual({ 200: 2, 403: 2 });
  const underAttackUntil = new Date(Date.now() + 3_600_000).toISOString();
  await patch({ gate: { budgets: null }, underAttackUntil });
  expect(await statuses(far, 2, "/history/Home")).toEqual({ 403: 2 });
}, 120_000);
