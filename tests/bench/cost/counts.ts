/** Counts what each kind of visit asks of Netlify, Upstash and GitHub, on the whole built product. */
import { gzipSync } from "node:zlib";
import { openEmbeddedRedis } from "../../../netlify/local/redis/embedded.ts";
import { startRestBridge } from "../../../netlify/local/redis/rest-bridge.ts";
import { DAY } from "../../../src/core/clock.ts";
import { openDatabase } from "../../../src/storage/database.ts";
import { CHROME_INSIDE, GPTBOT, nthAddress } from "../../support/clients.ts";
import { edgeProcess, publish } from "../../support/gate.ts";
import { isWrite, startGitHub } from "../../support/github.ts";
import { commitTo, write } from "../../support/stores.ts";
import { startWiki } from "../../support/wiki.ts";
import { delivery } from "../../support/webhook.ts";
import { pagesOf, titleOf, withAddition } from "../save/pages.ts";

export const PAGES = 200;
const WEBHOOK_SECRET = "benchmark";
const HEADER_BYTES = 700;

/** Commands for each request, at a given pace, with a new edge process every `perProcess` requests. */
async function gateCommands({ path, headers, everyMs, perProcess }) {
  const engine = await openEmbeddedRedis();
  const bridge = await startRestBridge(engine);
  const requests = 400;
  let [now, edge] = [Date.now(), null];
  const db = openDatabase({ ...bridge, clock: () => now });
  await publish(db, {});
  for (let index = 0; index < requests; index += 1, now += everyMs) {
    if (index % perProcess === 0) edge = edgeProcess(db);
    await edge.ask(path, headers, { address: nthAddress(index) });
    await edge.settle();
  }
  const commands = engine.executed() / requests;
  await bridge.close();
  await engine.close();
  return commands;
}

async function startCounted(stack) {
  const github = stack.adopt(await startGitHub(), (started) => started.close());
  const repository = await github.repository();
  const pages = Object.entries(pagesOf(PAGES)).map(([title, text]) =>
    write(`pages/${title}.md`, text),
  );
  await commitTo(repository.open(), [
    ...pages,
    write("lists/spam-blacklist.txt", "spam\\.example\n"),
  ]);
  const env = {
    ...repository.variables,
    HEDGEROW_CONTENT_DIR: "",
    HEDGEROW_WEBHOOK_SECRET: WEBHOOK_SECRET,
  };
  const wiki = stack.adopt(await startWiki({ env }), (started) => started.stop());
  const sent = { requests: 0, bytes: 0 };

  async function load(path, init = {}) {
    const reply = await wiki.fetch(path, { headers: CHROME_INSIDE, ...init });
    const text = await reply.text();
    if (reply.status >= 400 && reply.status !== 418)
      throw new Error(`${path} answered ${reply.status}`);
    sent.requests += 1;
    sent.bytes += gzipSync(text).length + HEADER_BYTES;
    return text;
  }

  async function totals() {
    await wiki.idle();
    const { redis, functions } = await wiki.stats();
    return {
      ...sent,
      invocations: Object.values(functions).reduce((sum, count) => sum + count),
      redisRequests: redis.requests,
      redisCommands: redis.billed,
      githubRequests: github.requests.length,
      githubWrites: github.requests.filter(isWrite).length,
    };
  }

  /** The mean of several runs of `visit`. */
  async function count(runs, visit) {
    const before = await totals();
    for (let run = 0; run < runs; run += 1) await visit(run);
    const after = await totals();
    return Object.fromEntries(
      Object.keys(after).map((key) => [key, (after[key] - before[key]) / runs]),
    );
  }
  return { wiki, load, count };
}

/** Loads the styles, icons and scripts that a page names, and the scripts that those import. */
async function loadAssets(load, text, seen = new Set()) {
  // A browser asks for no `src` where a `srcset` takes its place.
  const named = text
    .replace(/<img[^>]* srcset=[^>]*>/g, "")
    .matchAll(/(?:(?:src|href)="|["`](?=\/_astro\/)|from\s*["`])([^"`]+\.(?:js|css|svg))["`]/g);
  for (const [, name] of named) {
    const path = name.replace(/^\.\//, "/_astro/");
    if (seen.has(path)) continue;
    seen.add(path);
    const asset = await load(path);
    // An article's script is all that it loads; the editor's also loads its parts later.
    const later = [...asset.matchAll(/import\(["`](\.\/[^"`]+)["`]\)/g)].map(
      ([, part]) => `from"${part}"`,
    );
    await loadAssets(load, asset + (later.length < 5 ? later.join() : ""), seen);
  }
}

export async function countUnits() {
  await using stack = new AsyncDisposableStack();
  const { wiki, load, count } = await startCounted(stack);
  const article = (page) => load(`/wiki/${titleOf(page)}`);

  async function edit(page) {
    const [path, ip] = [`/edit/${titleOf(page)}`, nthAddress(page)];
    const form = await load(path, { ip });
    await loadAssets(load, form);
    await load("/paths.json");
    const { text, revision } = JSON.parse(await load(`/api/pages/${titleOf(page)}`));
    const json = { title: titleOf(page), text: withAddition(text, page) };
    await load("/api/links/check", { method: "POST", ip, json });
    await load(path, {
      method: "POST",
      ip,
      body: new URLSearchParams({ text: json.text, baseRevision: revision }),
    });
    await load("/api/webhook", delivery(WEBHOOK_SECRET));
    await article(page);
  }

  const html = await article(0);
  const searchHtml = await load("/special/search?q=hazel");
  const { UPSTASH_REDIS_REST_URL: url, UPSTASH_REDIS_REST_TOKEN: token } = wiki.variables;
  const db = openDatabase({ url, token });
  const units = {
    render: await count(20, (run) => article(run + 1)),
    view: await count(20, (run) => article(run + 1)),
    assets: await count(1, () => loadAssets(load, html)),
    styles: await count(1, () => loadAssets(load, searchHtml)),
    search: await count(5, (run) => load(`/special/search?q=boundary+${run}`)),
    history: await count(5, (run) => load(`/history/${titleOf(run)}`, { ip: nthAddress(run) })),
    edit: await count(5, (run) => edit(run + 1)),
    // The first run after edits learns their links, and the one counted as daily does both.
    daily: await count(1, () => db.redis.del(db.key("limit:daily-upkeep")).then(wiki.upkeep)),
    upkeep: await count(5, () => wiki.upkeep()),
    health: await count(1, () => load("/api/health")),
    refusal: await count(20, (run) => load(`/history/${titleOf(run)}`, { headers: GPTBOT })),
    missing: await count(10, (run) =>
      wiki.fetch(`/wiki/No such page ${run}`).then((reply) => reply.text()),
    ),
  };
  Object.assign(units.missing, { requests: 1, bytes: units.view.bytes });

  // The gate batches by time, so its share is counted at a real pace and at its worst.
  const view = {
    path: "/wiki/Home",
    headers: CHROME_INSIDE,
    everyMs: (30 * DAY) / 1e5,
    perProcess: 1,
  };
  const flood = { path: "/history/Home", headers: GPTBOT, everyMs: 100, perProcess: Infinity };
  Object.assign(units.view, { redisRequests: 0, redisCommands: await gateCommands(view) });
  Object.assign(units.refusal, { redisRequests: 0, redisCommands: await gateCommands(flood) });
  return units;
}
