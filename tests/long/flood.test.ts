import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { ensureBuilt } from "../../scripts/build.ts";
import { readAllHeld } from "../../src/editing/queue/held-edits.ts";
import { drainOutbox, outboxLength } from "../../src/editing/queue/outbox.ts";
import { catchUp } from "../../src/editing/catch-up.ts";
import { nthAddress } from "../support/clients.ts";
import { startDeployment, STORES } from "../support/deployment.ts";
import { status } from "../support/fault-proxy.ts";
import { startFunction } from "../support/function.ts";
import { isWrite } from "../support/github.ts";
import { scratchFolders } from "../support/scratch.ts";
import { textOf } from "../support/stores.ts";
import { startWiki } from "../support/wiki.ts";

const EDITORS = 50;
const SAVES_EACH = 20;
const PAGES = 25;
const FLOOD_TIMEOUT_MS = 900_000;

// Every check runs, but none stops fifty people for being quick.
const settings = {
  throttle: {
    limits: { edit: { ip: [9999, 60], newbie: [9999, 60], subnet: false, anon: false } },
  },
  vandal: { mode: "log" },
  links: { sources: [] },
};

const range = (length) => Array.from({ length }, (_, index) => index);
const titleOf = (editor) => `Page${editor % PAGES}`;
const markOf = (editor, save) => `e${editor}s${save}`;

/** Two editors share each page, and each of their saves fills in a paragraph of its own. */
function blankPage(page) {
  const marks = [page, page + PAGES].flatMap((editor) =>
    range(SAVES_EACH).map((save) => markOf(editor, save)),
  );
  return marks.map((mark) => `Paragraph ${mark} is blank.\n`).join("\n");
}
const files = Object.fromEntries(
  range(PAGES).map((page) => [`pages/${titleOf(page)}.md`, blankPage(page)]),
);

/** Sends a request until it gets a verdict, as a careful client does. Null once `urls` gives none. */
async function insist(urls, path, init) {
  for (let url = urls(); url; url = urls()) {
    const reply = await fetch(url + path, init).catch(() => null);
    const body = await reply?.json().catch(() => null);
    if (body && reply.status < 500) return body;
    await sleep(100);
  }
  return null;
}

/** Calls `onReply` with the mark and the reply of each save. */
async function flood(urls, onReply) {
  const editAs = async (editor) => {
    const [path, headers] = [
      `/api/pages/${titleOf(editor)}`,
      { "x-local-client-ip": nthAddress(editor) },
    ];
    for (const mark of range(SAVES_EACH).map((save) => markOf(editor, save))) {
      const page = await insist(urls, path, { headers });
      if (!page) return;
      const text = page.text.replace(`${mark} is blank`, `${mark} is written`);
      const body = JSON.stringify({ text, summary: mark, baseRevision: page.revision });
      const reply = await insist(urls, path, { method: "PUT", headers, body });
      if (reply) await onReply(mark, reply);
    }
  };
  await Promise.all(range(EDITORS).map(editAs));
}

/** Strikes every `period`th request that matches, with each fault in turn. */
function every(period, matches, faults) {
  let seen = 0;
  return (request) => {
    if (!matches(request) || ++seen % period !== 0) return undefined;
    return faults[(seen / period) % faults.length]();
  };
}

/** Stands in for upkeep and the passing of time when a fault has stopped the instances' own drain. */
async function untilDrained(wiki, upkeep) {
  for (let before = Infinity, left; (left = await outboxLength(wiki.db)) > 0; before = left) {
    if (left === before) {
      await wiki.db.redis.del(wiki.db.key("limit:outbox-lock"));
      await drainOutbox(upkeep).catch(() => undefined);
    } else await sleep(200);
  }
}

const BREAKS = [() => "refuse", () => "lose-reply", () => status(503)];
const LIMITS = [403, 429].map((code) => () => status(code, { "retry-after": "1" }));

beforeAll(ensureBuilt, FLOOD_TIMEOUT_MS);
const scratch = scratchFolders();

test.each(STORES)(
  "on %s, 1,000 saves by 50 editors through two faulty instances are each kept exactly once",
  { timeout: FLOOD_TIMEOUT_MS },
  async (store) => {
    const wiki = await startDeployment({ store, files, settings, longHistory: true });
    const start = () =>
      startFunction("api", { ...wiki.variables, HEDGEROW_PURGE_URL: wiki.purges.url });
    const instances = await Promise.all([start(), start()]);
    onTestFinished(async () => {
      for (const instance of instances) await instance.kill();
      await wiki.close();
    });
    wiki.redis.inject(every(97, () => true, [...BREAKS, ...BREAKS, () => "hang"]));
    wiki.github?.inject(every(83, isWrite, [...BREAKS, ...LIMITS]));

    const replies = new Map<string, string>();
    const upkeep = wiki.instance();
    let [turn, draining] = [0, null];
    await flood(
      () => instances[turn++ % 2].url,
      async (mark, reply) => {
        replies.set(mark, reply.status ?? reply.error.code);
        if (replies.size === 100) {
          await instances[0].kill();
          instances[0] = await start();
        }
        // A queued edit's author waits to see it, or else the first fault would queue all the rest.
        if (reply.status !== "queued") return;
        await (draining ??= untilDrained(wiki, upkeep).finally(() => (draining = null)));
      },
    );
    wiki.redis.inject(null);
    wiki.github?.inject(null);
    for (const instance of instances) await instance.idle();
    await untilDrained(wiki, upkeep);
    await catchUp(upkeep);

    // GitHub's faults always queue some edits. A local repository does so only on a starved machine.
    const outcomes = new Set([...replies.values(), ...(wiki.github ? [] : ["queued"])]);
    expect(outcomes).toEqual(new Set(["saved", "queued"]));
    expect(await readAllHeld(wiki.db)).toEqual([]);
    expect((await wiki.summaries()).sort()).toEqual([...replies.keys()].sort());
    expect(replies.size).toBe(EDITORS * SAVES_EACH);
    for (const page of range(PAGES)) {
      const whole = blankPage(page).replaceAll("is blank", "is written");
      expect(await textOf(wiki.content, `pages/${titleOf(page)}.md`)).toBe(whole);
      expect((await wiki.instance().call("GET", `/api/pages/${titleOf(page)}`)).text).toBe(whole);
    }
    if (wiki.git)
      expect(wiki.git("fsck", "--no-dangling") + wiki.git("status", "--porcelain")).toBe("");
  },
);

test("after kill -9 of the host in mid-flood, git is sound and the next start works unaided", async () => {
  const data = scratch();
  const first = await startWiki({ data, files, settings });
  const saved = [];
  await flood(
    () => saved.length < 30 && first.url,
    async (mark, reply) => {
      if (reply.status === "saved" && saved.push(mark) === 30) await first.kill();
    },
  );
  expect(first.git("fsck", "--no-dangling")).toBe("");

  const second = await startWiki({ data });
  onTestFinished(second.stop);
  const pages = await Promise.all(
    range(PAGES).map(async (page) => (await second.fetch(`/api/pages/${titleOf(page)}`)).text()),
  );
  for (const mark of saved) expect(pages.join()).toContain(`${mark} is written`);
  const json = { text: "Written after the restart.", baseRevision: null };
  expect((await second.fetch("/api/pages/After", { method: "PUT", json })).status).toBe(200);
  expect(second.git("status", "--porcelain")).toBe("");
});
