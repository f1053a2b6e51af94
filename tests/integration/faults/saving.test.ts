import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { addBlock } from "../../../src/accounts/blocks.ts";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { webhookResponse } from "../../../src/upkeep/webhook.ts";
import { readAllHeld } from "../../../src/editing/queue/held-edits.ts";
import { outboxLength } from "../../../src/editing/queue/outbox.ts";
import { readDraft } from "../../../src/editing/queue/waiting-edits.ts";
import { sourceStates } from "../../../src/editing/lists/sources.ts";
import { loadSettings } from "../../../src/storage/settings-store.ts";
import { startDeployment } from "../../support/deployment.ts";
import { firstFew, startFaultProxy, status } from "../../support/fault-proxy.ts";
import { isWrite } from "../../support/github.ts";
import { testedRealism } from "../../support/realism.ts";
import { textOf } from "../../support/stores.ts";
import { delivery } from "../../support/webhook.ts";

const faults = vi.spyOn(console, "error").mockImplementation(() => undefined);
const refusals = vi.spyOn(console, "log").mockImplementation(() => undefined);
afterAll(() => vi.restoreAllMocks());

const PAGE = "First paragraph.\n\nSecond paragraph.\n\nThird paragraph.\n";
const HANG_MS = 800;

let wiki, fn, base;

async function deploy(settings = {}) {
  const files = { "pages/A.md": PAGE, "lists/spam-blacklist.txt": "spam\\.example\n" };
  wiki = await startDeployment({
    files,
    settings: { throttle: { mode: "off" }, links: { sources: [] }, ...settings },
  });
  onTestFinished(wiki.close);
  fn = wiki.instance();
  await runUpkeep(fn);
  base = (await fn.call("GET", "/api/pages/A")).revision;
  await fn.settled();
}

/** Adds a word to one paragraph, with that word as the summary. */
function edit(paragraph, word, by = fn) {
  const text = PAGE.replace(`${paragraph} paragraph.`, `${paragraph} ${word} paragraph.`);
  return by.call("PUT", "/api/pages/A", { text, summary: word, baseRevision: base });
}

/** Upkeep on a new instance, once any wait that GitHub asked for is over. */
async function laterUpkeep() {
  await sleep(testedRealism()?.githubLagMs ?? 0);
  await wiki.db.redis.del(wiki.db.key("limit:outbox-lock"));
  const later = wiki.instance();
  await runUpkeep(later);
  await later.settled();
}

const inGit = () => textOf(wiki.content, "pages/A.md");
const OUTAGES = [
  ["refuses connections", () => "refuse"],
  ["hangs", () => "hang"],
  ["answers 503", () => status(503)],
];
const instanceFor = (name) => wiki.instance(name === "hangs" ? { timeoutMs: HANG_MS } : {});

describe("Redis", () => {
  beforeEach(() => deploy());

  test.each([
    ...OUTAGES,
    ["is out of quota", () => status(400, {}, "ERR max requests limit exceeded")],
    ["loses its replies", () => "lose-reply"],
  ])("when it %s, pages are read from git and a save gets 503", async (name, fault) => {
    wiki.redis.inject(fault);
    const cold = instanceFor(name);
    expect(await cold.call("GET", "/api/pages/A")).toMatchObject({ text: PAGE, revision: base });
    expect(await edit("First", "new", cold)).toMatchObject({
      http: 503,
      error: { code: "unavailable" },
    });
    expect(await inGit()).toBe(PAGE);
    wiki.redis.inject(null);
    expect((await edit("First", "new")).status).toBe("saved");
  });

  test("whichever request of a save fails, spam is never saved and a good edit is saved once", async () => {
    for (let spared = 0; spared < 7; spared += 1) {
      const create = (title, text) =>
        fn.call(
          "PUT",
          `/api/pages/${title}`,
          { text, summary: title, baseRevision: null },
          `10.0.${spared}.1`,
        );
      const failFrom = (seen = 0) =>
        wiki.redis.inject(() => (seen++ < spared ? undefined : "lose-reply"));
      failFrom();
      expect([422, 503]).toContain((await create("Spam", "See https://spam.example/")).http);
      failFrom();
      const first = await create(`Good${spared}`, "A sentence about hedges.");
      expect(first.http === 200).toBe((await wiki.summaries()).includes(`Good${spared}`));
      wiki.redis.inject(null);
      expect((await create(`Good${spared}`, "A sentence about hedges.")).http).toBe(200);
    }
    expect(await wiki.summaries()).toEqual([0, 1, 2, 3, 4, 5, 6].map((n) => `Good${n}`));
  });

  test("a fault is one line of JSON with no command, address or token in it", async () => {
    faults.mockClear();
    wiki.redis.inject(() => status(400, {}, "ERR max requests limit exceeded"));
    await edit("First", "new");
    const lines = faults.mock.calls.map(([line]) => JSON.parse(line));
    expect(lines).toContainEqual({
      event: "fault",
      during: "edit",
      reason: "ERR max requests limit exceeded",
    });
  });
});

describe("GitHub", () => {
  beforeEach(() => deploy());

  test.each([
    ...OUTAGES,
    ["answers 403 with Retry-After", () => status(403, { "retry-after": "60" })],
    ["answers 429 with Retry-After", () => status(429, { "retry-after": "60" })],
  ])(
    "when it %s, pages come from caches and edits are published in order later",
    async (name, fault) => {
      wiki.github.inject(fault);
      const cold = instanceFor(name);
      expect((await cold.call("GET", "/api/pages/A")).text).toBe(PAGE);
      const queued = [
        await edit("Third", "one", cold),
        await edit("First", "two", cold),
        await edit("Third", "one", cold),
      ];
      expect(queued.map(({ http, status }) => `${http} ${status}`)).toEqual(
        Array(3).fill("202 queued"),
      );
      expect((await edit("Second", "https://spam.example/", cold)).http).toBe(422);
      await cold.settled();

      wiki.github.inject(null);
      await laterUpkeep();
      expect(await wiki.summaries()).toEqual(["one", "two"]);
      expect(await inGit()).toBe(
        "First two paragraph.\n\nSecond paragraph.\n\nThird one paragraph.\n",
      );
      expect((await fn.call("GET", `/api/edits/${queued[0].id}`)).state).toBe("published");
    },
  );

  test("no instance writes while GitHub's Retry-After lasts", async () => {
    wiki.github.inject(firstFew(1, isWrite, () => status(429, { "retry-after": "60" })));
    await edit("First", "one");
    await fn.settled();
    const other = wiki.instance();
    expect((await edit("Third", "two", other)).status).toBe("queued");
    await runUpkeep(other);
    expect(wiki.github.requests.filter(isWrite)).toHaveLength(1);
  });

  test("a write whose reply is lost makes one commit, even if the page is then changed back", async () => {
    let written = false;
    wiki.github.inject((request) => {
      if (written) return "refuse";
      written = isWrite(request);
      return written ? "lose-reply" : undefined;
    });
    const { id } = await edit("First", "one");
    await fn.settled();
    await wiki.push({ "pages/A.md": PAGE });
    wiki.github.inject(null);
    await laterUpkeep();
    expect([await wiki.summaries(), await inGit()]).toEqual([["one"], PAGE]);
    expect((await fn.call("GET", `/api/edits/${id}`)).state).toBe("published");
  });

  test("a queued edit that overlaps an earlier one goes to a moderator", async () => {
    wiki.github.inject(() => status(502));
    await edit("First", "one");
    const { id } = await edit("First", "two");
    await fn.settled();
    wiki.github.inject(null);
    await laterUpkeep();
    expect(await wiki.summaries()).toEqual(["one"]);
    expect(await readAllHeld(wiki.db)).toMatchObject([{ id, cause: "conflict" }]);
  });

  test("a queued edit whose author has since been blocked goes to a moderator", async () => {
    wiki.github.inject(() => status(502));
    const { id } = await edit("First", "one");
    await fn.settled();
    const { author } = await readDraft(wiki.db, id);
    await addBlock(wiki.db, { target: author, reason: "Spam", by: "Owner", expires: null });
    wiki.github.inject(null);
    await laterUpkeep();
    expect(await inGit()).toBe(PAGE);
    expect(await readAllHeld(wiki.db)).toMatchObject([{ id }]);
  });

  test("a queued edit that makes a deleted page again is not taken for the first one", async () => {
    const create = () => fn.call("PUT", "/api/pages/B", { text: "Text.", baseRevision: null });
    await create();
    await wiki.push({ "pages/B.md": null });
    await laterUpkeep();
    wiki.github.inject(() => status(502));
    const { id } = await create();
    await fn.settled();
    wiki.github.inject(null);
    await laterUpkeep();
    expect(await readAllHeld(wiki.db)).toMatchObject([{ id, title: "B" }]);
  });

  test("an edit that GitHub will never take holds up no other", async () => {
    const protect = ({ body }) =>
      body.includes("secret") ? status(409, {}, "Rule violations") : undefined;
    wiki.github.inject(protect);
    expect((await edit("First", "secret")).error.code).toBe("forbidden");

    wiki.github.inject(() => status(502));
    await edit("First", "secret");
    await edit("Third", "fine");
    await fn.settled();
    wiki.github.inject(protect);
    await laterUpkeep();
    expect(await wiki.summaries()).toEqual(["fine"]);
    expect(await readAllHeld(wiki.db)).toMatchObject([{ summary: "secret" }]);
  });

  test("a title with another file in its way is refused, and not queued for ever", async () => {
    await wiki.push({ "pages/notes": "no page, and no folder" });
    const reply = await fn.call("PUT", "/api/pages/notes/B", { text: "Text.", baseRevision: null });
    expect([reply.error.code, await outboxLength(wiki.db)]).toEqual(["invalid-title", 0]);
  });
});

describe("a function that dies between commit and cache update", () => {
  beforeEach(async () => {
    await deploy();
    // Nothing more gets out of it once GitHub has its write.
    wiki.github.inject((request) => {
      if (!isWrite(request)) return undefined;
      for (const service of [wiki.redis, wiki.github]) service.inject(() => "refuse");
      return "lose-reply";
    });
    const dying = wiki.instance();
    await edit("First", "one", dying);
    await dying.settled();
    for (const service of [wiki.redis, wiki.github]) service.inject(null);
    wiki.purges.requests.length = 0;
  });

  test("leaves caches that upkeep brings up to the head", async () => {
    await laterUpkeep();
    expect((await fn.call("GET", "/api/pages/A")).text).toContain("First one");
    expect(wiki.purges.requests).toHaveLength(1);
  });

  test("leaves caches that GitHub's webhook brings up to the head", async () => {
    const body = JSON.stringify({
      ref: "refs/heads/main",
      after: await wiki.content.head(),
      repository: { default_branch: "main" },
    });
    const sent = delivery(wiki.variables.HEDGEROW_WEBHOOK_SECRET, body);
    await webhookResponse(wiki.instance(), new Request("http://wiki.test/api/webhook", sent));
    expect(wiki.purges.requests).toHaveLength(1);
    expect((await fn.call("GET", "/api/pages/A")).text).toContain("First one");
  });

  test("makes one commit when the save is sent again, and readers see it", async () => {
    expect(await edit("First", "one")).toMatchObject({
      http: 200,
      revision: await wiki.content.head(),
    });
    expect(await wiki.summaries()).toEqual(["one"]);
    expect(wiki.purges.requests).toHaveLength(1);
  });
});

describe("a push that the wiki has not heard of", () => {
  let pushed;
  beforeEach(async () => {
    await deploy();
    pushed = await wiki.push({ "pages/A.md": PAGE.replace("Third", "Third pushed") });
  });

  test("is merged with an edit like any other", async () => {
    expect((await edit("First", "one")).status).toBe("saved");
    expect(await inGit()).toBe(
      "First one paragraph.\n\nSecond paragraph.\n\nThird pushed paragraph.\n",
    );
  });

  test("is never overwritten by an overlapping edit", async () => {
    expect((await edit("Third", "one")).error.code).toBe("edit-conflict");
  });

  test("can be undone by a save, though the caches still hold that very text", async () => {
    await fn.call("PUT", "/api/pages/A", { text: PAGE, baseRevision: pushed.revision });
    expect(await inGit()).toBe(PAGE);
  });
});

test("a list source that fails leaves its last good copy in force, and shows its age", async () => {
  const source = await startFaultProxy(async () => new Response("shared\\.example\n"));
  onTestFinished(() => source.close());
  await deploy({ links: { sources: [`${source.url}/list.txt`] } });
  const [{ confirmedAt }] = await sourceStates(fn, await loadSettings(fn));
  const errorPage = () =>
    new Response("<!doctype html><html><body>Down for maintenance</body></html>");
  let hours = 0;
  for (const fault of [() => "refuse", () => status(503), errorPage]) {
    source.inject(fault);
    const now = Date.now() + ++hours * 3_600_000;
    await runUpkeep(wiki.instance({ clock: () => now }));
    expect(source.requests).toHaveLength(1 + hours);
    expect(await sourceStates(fn, await loadSettings(fn))).toMatchObject([
      { status: "stale", confirmedAt },
    ]);
    expect((await edit("First", "https://shared.example/")).http).toBe(422);
  }
});

test("an empty repository is set up by the first upkeep", async () => {
  wiki = await startDeployment({ files: null });
  onTestFinished(wiki.close);
  await laterUpkeep();
  expect((await wiki.instance().call("GET", "/api/pages/Home")).http).toBe(200);
});

test("each refusal is one line of JSON, from the pipeline or not", async () => {
  await deploy();
  refusals.mockClear();
  await edit("First", "https://spam.example/");
  await fn.call("PUT", "/api/pages/A", { text: 1 });
  await fn.call("GET", "/api/settings");
  expect(refusals.mock.calls.map(([line]) => JSON.parse(line))).toMatchObject([
    { event: "refusal", code: "spam-link", title: "A" },
    { event: "refusal", code: "invalid-request" },
    { event: "refusal", code: "unauthenticated" },
  ]);
});
