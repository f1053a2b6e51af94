import { createSocket } from "node:dgram";
import { once } from "node:events";
import dnsPacket from "dns-packet";
import { expect, onTestFinished, test } from "vitest";
import { HOUR } from "../../../src/core/clock.ts";
import { checkLinks } from "../../../src/editing/lists/filter.ts";
import { loadSettings } from "../../../src/storage/settings-store.ts";
import { testBackend } from "../../support/backend.ts";

const RESPONSE_CODES = { missing: 3, refused: 5 };

/** `records` maps a name to an address, "refused" or "silent". None is answered until `together` were asked. */
async function wikiWithZones(records, { together = 1, files, ...links } = {}) {
  const asked: string[] = [];
  const waiting = [];
  const server = createSocket("udp4", (message, { port, address }) => {
    const { id, questions } = dnsPacket.decode(message);
    const { name } = questions[0];
    const record = records[name] ?? "missing";
    asked.push(name);
    const answers = record in RESPONSE_CODES ? [] : [{ type: "A", name, ttl: 0, data: record }];
    const reply = { type: "response", id, questions, answers, flags: RESPONSE_CODES[record] ?? 0 };
    if (record !== "silent")
      waiting.push(() => server.send(dnsPacket.encode(reply), port, address));
    if (asked.length >= together) for (const send of waiting.splice(0)) send();
  });
  await once(server.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const dnsServers = [`127.0.0.1:${server.address().port}`];
  const clock = { now: Date.now() };
  const backend = await testBackend({
    files,
    clock: () => clock.now,
    settings: {
      links: { sources: [], dnsZones: ["bl.test"], dnsServers, dnsDeadlineMs: 5000, ...links },
    },
  });
  const settings = await loadSettings(backend);
  return {
    asked,
    clock,
    hits: async (...urls) => (await checkLinks(backend, settings, { links: urls })).hits,
  };
}

test("each zone is asked once about each registrable domain, all in parallel", async () => {
  const wiki = await wikiWithZones(
    { "spam.co.uk.other.test": "127.0.0.2" },
    { together: 4, dnsZones: ["bl.test", "other.test"] },
  );
  const hits = await wiki.hits(
    "http://a.b.spam.co.uk/",
    "http://u@SPAM.co.uk",
    "http://www.ok.test",
    "http://192.0.2.1/",
    "mailto:a@b.test",
  );
  expect(hits).toMatchObject([
    { url: "http://a.b.spam.co.uk/", match: "spam.co.uk", source: "dns:other.test" },
    { url: "http://u@SPAM.co.uk" },
  ]);
  expect(wiki.asked.sort()).toEqual([
    "ok.test.bl.test",
    "ok.test.other.test",
    "spam.co.uk.bl.test",
    "spam.co.uk.other.test",
  ]);
});

test("answers are remembered for a while", async () => {
  const wiki = await wikiWithZones({ "spam.test.bl.test": "127.0.1.2" });
  for (const _ of [1, 2])
    expect(await wiki.hits("http://spam.test", "http://ok.test")).toHaveLength(1);
  expect(wiki.asked).toHaveLength(2);
  wiki.clock.now += HOUR;
  await wiki.hits("http://spam.test");
  expect(wiki.asked).toHaveLength(3);
});

test("a refusal code, an error or silence is never a listing", async () => {
  const replies = [
    "127.0.0.1",
    "127.0.0.255",
    "127.255.255.254",
    "192.0.2.9",
    "refused",
    "silent",
    "127.0.0.4",
  ];
  const records = Object.fromEntries(replies.map((reply, n) => [`site-${n}.test.bl.test`, reply]));
  const wiki = await wikiWithZones(records, { dnsDeadlineMs: 700 });
  const hits = await wiki.hits(...replies.map((_, n) => `http://site-${n}.test`));
  expect(hits.map(({ match }) => match)).toEqual(["site-6.test"]);
});

test("a whitelisted link is not looked up", async () => {
  const wiki = await wikiWithZones(
    { "spam.test.bl.test": "127.0.0.2" },
    { files: { "lists/spam-whitelist.txt": "spam\\.test/good" } },
  );
  expect([await wiki.hits("http://spam.test/good"), wiki.asked]).toEqual([[], []]);
});

test("strict matching also asks about the site behind a proxy", async () => {
  const records = { "spam.test.bl.test": "127.0.0.2" };
  const link = "https://www.google.com/amp/s/spam.test/x";
  const strict = await wikiWithZones(records);
  expect(await strict.hits(link)).toMatchObject([{ url: link, match: "spam.test" }]);
  expect(await (await wikiWithZones(records, { matching: "mediawiki" })).hits(link)).toEqual([]);
});
