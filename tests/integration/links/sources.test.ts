import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { MINUTE } from "../../../src/core/clock.ts";
import { checkLinks } from "../../../src/editing/lists/filter.ts";
import { mayContact, mayFollow } from "../../../src/core/reach.ts";
import { refreshSources, sourceStates } from "../../../src/editing/lists/sources.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/schema.ts";
import { loadSettings } from "../../../src/storage/settings-store.ts";
import { callApi, testBackend } from "../../support/backend.ts";

const serve =
  (body, headers = {}, status = 200) =>
  (response) =>
    response.writeHead(status, headers).end(body);

/** A wiki whose one source is a server on loopback. */
async function wikiWithSource(answer = serve("first\\.test\n", { etag: '"1"' })) {
  const source = { answer, requests: [] };
  const server = createServer((request, response) => {
    source.requests.push(request);
    source.answer(response, request);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}/list`;
  let now = Date.now();
  const backend = await testBackend({ settings: { links: { sources: [url] } }, clock: () => now });
  const settings = await loadSettings(backend);
  return {
    source,
    url,
    backend,
    settings,
    refreshAfter(minutes, options) {
      now += minutes * MINUTE;
      return refreshSources(backend, settings, options);
    },
    state: async () => (await sourceStates(backend, settings))[0],
    async blocked(...hosts) {
      const { hits } = await checkLinks(backend, settings, {
        links: hosts.map((host) => `http://${host}`),
      });
      return hits.map(({ match }) => match);
    },
    keys: async (pattern) => (await backend.db.redis.keys(backend.db.key(pattern))).sort(),
  };
}

test("a save never downloads a source; upkeep does, every 15 minutes and conditionally", async () => {
  const wiki = await wikiWithSource();
  const { requests } = wiki.source;
  expect([await wiki.blocked("first.test"), requests.length, (await wiki.state()).status]).toEqual([
    [],
    0,
    "pending",
  ]);

  await wiki.refreshAfter(0);
  expect(await wiki.blocked("first.test")).toEqual(["first.test"]);
  expect(requests[0].headers["user-agent"]).toMatch(/^Hedgerow\/.*link filter/);
  await wiki.refreshAfter(10);
  expect(requests).toHaveLength(1);

  wiki.source.answer = serve("", {}, 304);
  await wiki.refreshAfter(5);
  expect(requests[1].headers["if-none-match"]).toBe('"1"');
  const { status, rules, confirmedAt, changedAt } = await wiki.state();
  expect([status, rules, confirmedAt - changedAt]).toEqual(["ok", 1, 15 * MINUTE]);

  wiki.source.answer = serve(Buffer.from("\ufeffsecond\\.test\r\n(\r\n", "utf16le"));
  await wiki.refreshAfter(15);
  expect(await wiki.blocked("first.test", "second.test")).toEqual(["second.test"]);
  expect(await wiki.state()).toMatchObject({ rules: 1, skipped: 1 });
});

test("no bad reply replaces the last good copy, and a failure is retried after 10 minutes", async () => {
  const wiki = await wikiWithSource();
  await wiki.refreshAfter(0);
  const { confirmedAt } = await wiki.state();
  const badReplies = [
    ["answered 503", serve("other\\.test", {}, 503)],
    ["web page", serve("<!DOCTYPE html>\n<title>Oops</title>\nsorry")],
    ["web page", serve('{"error":"busy"}')],
    ["does not read as", serve("Service temporarily unavailable")],
    ["does not read as", serve("Forbidden")],
    ["does not read as", serve("error=rate_limited")],
    ["no rules", serve("")],
    ["no rules", serve("# <pre>\n\n")],
    ["line 2 matches every link", serve("other\\.test\n.*")],
    [
      "larger than 4 MiB",
      serve(gzipSync("other\\.test\n".repeat(400_000)), { "content-encoding": "gzip" }),
    ],
    ["redirected more than", serve("", { location: "/list" }, 302)],
    [
      "download failed",
      (response) =>
        response.writeHead(200, { "content-length": 99 }).write("cut", () => response.destroy()),
    ],
    ["took too long", (response) => response.write("slow\\.test\n"), 50],
  ];
  await wiki.refreshAfter(5);
  for (const [reason, answer, timeoutMs] of badReplies) {
    wiki.source.answer = answer;
    const before = wiki.source.requests.length;
    await wiki.refreshAfter(5);
    expect(wiki.source.requests).toHaveLength(before);
    await wiki.refreshAfter(5, { timeoutMs });
    expect(await wiki.state()).toMatchObject({
      status: "stale",
      confirmedAt,
      error: expect.stringContaining(reason),
    });
    expect(await wiki.blocked("first.test", "other.test")).toEqual(["first.test"]);
  }
});

test("a redirect is followed, and a removed source is forgotten", async () => {
  const wiki = await wikiWithSource((response, { url }) =>
    (url === "/list" ? serve("", { location: "/moved" }, 301) : serve("first\\.test"))(response),
  );
  await wiki.refreshAfter(0);
  expect(await wiki.blocked("first.test")).toEqual(["first.test"]);
  await refreshSources(wiki.backend, {
    ...wiki.settings,
    links: { ...wiki.settings.links, sources: [] },
  });
  const [copy] = await wiki.keys("links:copy:*");
  expect(await wiki.keys("links:sources")).toEqual([]);
  expect(await wiki.backend.db.redis.pttl(copy)).toBeGreaterThan(0);
});

test("a cold function loads a large index from its pieces and builds none", async () => {
  const rules = Array.from({ length: 25_000 }, (_, n) => `\\bspam-${n}\\.test\\b`).join("\n");
  const wiki = await wikiWithSource(serve(rules));
  await wiki.refreshAfter(0);
  const pieces = await wiki.keys("cache:links:index:*");
  expect(pieces.length).toBeGreaterThan(1);

  // Without the list's text, only the stored index can give the verdict.
  await wiki.backend.db.redis.del(...(await wiki.keys("links:copy:*")));
  const saved = await callApi(wiki.backend, "PUT", "/api/lists/spam-blacklist", {
    body: "local\\.test",
    admin: true,
  });
  expect([saved.status, (await wiki.keys("cache:links:index:*")).length]).toEqual([
    200,
    pieces.length + 1,
  ]);
  const text = vi.spyOn(wiki.backend.catalog, "text");
  expect(await wiki.blocked("spam-24999.test", "local.test")).toEqual([
    "spam-24999.test",
    "local.test",
  ]);
  expect(text).not.toHaveBeenCalled();
});

test("a lost index is built again from the copy, with no download", async () => {
  const wiki = await wikiWithSource();
  await wiki.refreshAfter(0);
  await wiki.backend.db.redis.del(...(await wiki.keys("cache:links:*")));
  expect(await wiki.blocked("first.test")).toEqual(["first.test"]);
  expect([wiki.source.requests.length, (await wiki.keys("cache:links:index:*")).length]).toEqual([
    1, 1,
  ]);
});

test("Wikimedia's list is the default source, and out of reach when offline", () => {
  const { hostname } = new URL(DEFAULT_SETTINGS.links.sources[0]);
  expect([hostname, mayContact(hostname, true), mayContact(hostname, false)]).toEqual([
    "meta.wikimedia.org",
    true,
    false,
  ]);
  expect(["127.0.0.1", "[::1]", "localhost"].every((host) => mayContact(host, false))).toBe(true);
});

test.each([
  ["https://lists.test/", "https://mirror.test/", true],
  ["http://lists.test/", "https://lists.test/", true],
  ["https://lists.test/", "http://lists.test/", false],
  ["http://lists.test/", "http://localhost/", false],
  ["http://lists.test/", "http://10.0.0.1/", false],
  ["http://lists.test/", "http://[::ffff:127.0.0.1]/", false],
  ["http://lists.test/", "file:///list", false],
])("a redirect from %s to %s is allowed: %s", (from, to, allowed) => {
  expect(mayFollow(new URL(from), new URL(to), true)).toBe(allowed);
});
