import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, expect, test } from "vitest";
import { cookieFrom } from "../../support/accounts.ts";
import { CHROME_INSIDE, GPTBOT, nthAddress } from "../../support/clients.ts";
import { startDeployment } from "../../support/deployment.ts";
import { status } from "../../support/fault-proxy.ts";
import { testedRealism } from "../../support/realism.ts";
import { startWiki } from "../../support/wiki.ts";
import { delivery } from "../../support/webhook.ts";

const titles = ["Cached", "Read", "Hang", "Refuse", "Quota", "Form", "Pushed", "Busy"];
const services = await startDeployment({
  files: {
    ...Object.fromEntries(titles.map((title) => [`pages/${title}.md`, `Text of ${title}.\n`])),
    "lists/spam-blacklist.txt": "spam\\.example\n",
  },
  settings: { site: { name: "Fault Wiki" }, links: { sources: [] } },
});
const wiki = await startWiki({ env: services.variables, limitPurges: true });
afterAll(async () => {
  await wiki.stop();
  await services.close();
});
afterEach(() => {
  services.redis.inject(null);
  services.github.inject(null);
});

let visitors = 0;
const html = async (path, headers = {}) =>
  (await wiki.fetch(path, { headers: { ...CHROME_INSIDE, ...headers } })).text();
const purgesDone = () => sleep(testedRealism()?.purgeMs ?? 0);
const article = (title) => purgesDone().then(() => html(`/wiki/${title}`));
const page = async (title) => (await wiki.fetch(`/api/pages/${title}`)).json();

function postForm(title, text, baseRevision) {
  const body = new URLSearchParams({ text, baseRevision, summary: "" });
  return wiki.fetch(`/edit/${title}`, {
    method: "POST",
    body,
    headers: CHROME_INSIDE,
    ip: nthAddress(++visitors),
  });
}

function deliver(event, secret = services.variables.HEDGEROW_WEBHOOK_SECRET) {
  const body = JSON.stringify({ ref: "refs/heads/main", note: "ünï" });
  return wiki.fetch("/api/webhook", delivery(secret, body, event));
}

test("health says that both services answer, and a flood of checks asks them once", async () => {
  services.github.requests.length = 0;
  for (let check = 0; check < 5; check += 1) {
    const reply = await wiki.fetch("/api/health");
    expect(await reply.json()).toEqual({ status: "ok", redis: true, repository: true, queued: 0 });
  }
  expect(services.github.requests.filter(({ path }) => path.includes("/git/ref/"))).toHaveLength(1);
});

test("only a signed push delivery brings in an outside commit", async () => {
  await article("Pushed");
  await services.push({ "pages/Pushed.md": "Changed from outside.\n" });
  expect((await deliver("push", "another secret")).status).toBe(401);
  expect((await wiki.fetch("/api/webhook", { method: "POST", body: "{}" })).status).toBe(401);
  expect((await deliver("ping")).status).toBe(200);
  expect(await article("Pushed")).toContain("Text of Pushed.");
  expect((await deliver("push")).status).toBe(200);
  expect(await article("Pushed")).toContain("Changed from outside.");
  expect(wiki.output()).toContain(
    '{"event":"refusal","code":"unauthenticated","route":"/api/webhook"}',
  );
});

test("a force-push takes pages back, in articles and in search", async () => {
  const sha = await services.content.head();
  await services.push({ "pages/Leak.md": "An unfortunate xylophone.\n" });
  await wiki.upkeep();
  const found = async () => (await (await wiki.fetch("/api/search?q=xylophone")).json()).results;
  expect(await article("Leak")).toContain("xylophone");
  expect(await found()).toHaveLength(1);
  await services.github.api("PATCH", `${services.path}/git/refs/heads/main`, { sha, force: true });
  await deliver("push");
  await purgesDone();
  expect((await wiki.fetch("/wiki/Leak")).status).toBe(404);
  expect(await found()).toEqual([]);
});

test.each([
  ["Hang", () => "hang"],
  ["Refuse", () => "refuse"],
  ["Quota", () => status(400, {}, "ERR max requests limit exceeded")],
])(
  "with Redis at fault (%s) articles are served and the gate keeps its rules",
  async (title, fault) => {
    await article("Cached");
    services.redis.inject(fault);
    expect(await article("Cached")).toContain("Text of Cached.");
    const uncached = await article(title);
    expect(uncached).toContain(`Text of ${title}.`);
    expect(uncached).toContain("Fault Wiki");
    expect((await wiki.fetch(`/history/${title}`, { headers: GPTBOT })).status).toBe(418);
  },
);

test("with Redis down the form answers 503 and keeps the typed text", async () => {
  const { revision } = await page("Form");
  services.redis.inject(() => "refuse");
  const reply = await postForm("Form", "Words that I typed.", revision);
  expect(reply.status).toBe(503);
  expect(await reply.text()).toContain("Words that I typed.");
  expect(await services.summaries()).toEqual([]);
});

test("with GitHub down a page that was read before is rendered, and its edit is queued", async () => {
  const { revision } = await page("Read");
  await wiki.idle();
  services.github.inject(() => status(503));
  expect(await article("Read")).toContain("Text of Read.");
  const reply = await postForm("Read", "Text of Read. And a sentence more.", revision);
  expect(reply.headers.get("location")).toMatch(/^\/special\/held\?id=/);
  await wiki.idle();
  services.github.inject(null);
  await wiki.upkeep();
  expect(await article("Read")).toContain("And a sentence more.");
});

test("when purges are refused the author sees their edit at once, and readers after the retry", async () => {
  let text = "Text of Busy.";
  for (const word of ["Alder", "Birch", "Cedar"]) {
    await article("Busy");
    text += ` ${word} grows here.`;
    const reply = await postForm("Busy", text, (await page("Busy")).revision);
    expect(await html(reply.headers.get("location"), { cookie: cookieFrom(reply) })).toContain(
      word,
    );
  }
  expect(wiki.output()).toContain("The purge was answered with 429");
  await wiki.idle();
  expect(await article("Busy")).toContain("Cedar");
});

test("with Redis wiped, pages, lists and settings come back from git", async () => {
  await services.db.redis.flushdb();
  for (const title of titles) expect((await page(title)).title).toBe(title);
  expect(await (await wiki.fetch("/api/lists/spam-blacklist")).text()).toBe("spam\\.example\n");
  expect(await (await wiki.fetch("/api/settings", { admin: true })).text()).toContain("Fault Wiki");
  const json = { text: "See https://spam.example/", baseRevision: null };
  expect((await wiki.fetch("/api/pages/New", { method: "PUT", json })).status).toBe(422);
  expect(await (await wiki.fetch("/api/search?q=Quota")).text()).toContain('"title":"Quota"');
  await wiki.idle();
  expect(await services.db.redis.get(services.db.key("cache:settings"))).toContain("Fault Wiki");
});
