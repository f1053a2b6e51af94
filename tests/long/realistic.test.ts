import { expect, onTestFinished, test } from "vitest";
import { cookieFrom, postForm } from "../support/accounts.ts";
import { CHROME_INSIDE, nthAddress } from "../support/clients.ts";
import { startWiki } from "../support/wiki.ts";

// Writes go one at a time, so 200 of a second each are for HEDGEROW_TEST_FULL_TIMES only.
const QUICK_WRITES = process.env.HEDGEROW_TEST_FULL_TIMES
  ? {}
  : { githubWriteMs: 50, githubReadMs: 30 };

async function start(options) {
  const wiki = await startWiki(options);
  onTestFinished(wiki.stop);
  return wiki;
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test("200 saves by 20 editors each lead to a page that shows the edit", async () => {
  const titleOf = (editor) => `Field${editor % 10}`;
  const lineOf = (editor) => `Notes from walk ${editor} follow here.`;
  const textOf = (page) => `${lineOf(page)}\n\nThe hedge is old.\n\n${lineOf(page + 10)}\n`;
  const wiki = await start({
    realistic: QUICK_WRITES,
    pages: Object.fromEntries(times(10, (page) => [titleOf(page), textOf(page)])),
    // The saves come faster than any person's, and it is the caches that are on trial.
    settings: {
      throttle: { mode: "off" },
      vandal: { mode: "off" },
      gate: { budgets: { pages: 1000 } },
    },
  });
  const view = async (path, ip, cookie = "") =>
    (await wiki.fetch(path, { ip, headers: { ...CHROME_INSIDE, cookie } })).text();
  const sentence = (editor, round) => `Walker ${editor} saw ${round} birds.`;
  const missed = [];

  async function edit(editor) {
    const [title, ip] = [titleOf(editor), nthAddress(editor)];
    for (let round = 0; round < 10; round++) {
      const page = await (await wiki.fetch(`/api/pages/${title}`, { ip })).json();
      const text = page.text.replace(lineOf(editor), `$& ${sentence(editor, round)}`);
      const fields = { text, baseRevision: page.revision, summary: "" };
      // A reader keeps an old copy in the cache, or on its way there.
      const [saved] = await Promise.all([
        postForm(wiki, `/edit/${title}`, fields, { ip, headers: CHROME_INSIDE }),
        view(`/wiki/${title}`, nthAddress(100)),
      ]);
      expect(saved.status).toBe(303);
      const location = saved.headers.get("location");
      const shown = await view(location, ip, cookieFrom(saved));
      if (!shown.includes(sentence(editor, round))) missed.push([editor, round, location]);
    }
  }
  await Promise.all(times(20, edit));
  expect(missed).toEqual([]);
  expect(wiki.git("rev-list", "--count", "HEAD")).toBe("201");

  const stalePages = async () => {
    const views = times(20, async (editor) => {
      const shown = await view(`/wiki/${titleOf(editor)}`, nthAddress(101));
      return times(10, (round) => sentence(editor, round)).every((one) => shown.includes(one));
    });
    return (await Promise.all(views)).filter((isFresh) => !isFresh).length;
  };
  await expect.poll(stalePages, { timeout: 60_000, interval: 2000 }).toBe(0);
});

test("with a new edge process for each request, a budget and under attack still hold", async () => {
  const wiki = await start({
    realistic: { requestsPerEdge: 1 },
    settings: { gate: { budgets: { pages: 5, minutes: 1440 } } },
  });
  const pids = new Set();
  async function admitted(first) {
    let count = 0;
    for (let visitor = first; visitor < first + 15; visitor++) {
      const ip = nthAddress(visitor);
      const reply = await wiki.fetch("/special/all-pages", { ip, headers: CHROME_INSIDE });
      if (reply.status === 200) count += 1;
      pids.add((await wiki.stats()).edge.pid);
    }
    return count;
  }
  const setAttack = (on) => {
    const json = on
      ? { underAttackUntil: new Date(Date.now() + 3_600_000).toISOString() }
      : { underAttackUntil: null };
    return wiki.fetch("/api/settings", { method: "PATCH", admin: true, json });
  };

  expect((await setAttack(true)).status).toBe(200);
  expect(await admitted(0)).toBe(0);
  expect((await setAttack(false)).status).toBe(200);
  expect(await admitted(15)).toSatisfy((count) => count > 0 && count <= 5);
  expect(pids.size).toBe(30);
});

test("an author sees a change before its purge, and a redirect leaves its query behind", async () => {
  const wiki = await start({ realistic: { ...QUICK_WRITES, purgeMs: 600_000 } });
  const view = async (path, cookie = "") =>
    (await wiki.fetch(path, { headers: { ...CHROME_INSIDE, cookie } })).text();
  await view("/wiki/Sandbox");
  const { text, revision } = await (await wiki.fetch("/api/pages/Sandbox")).json();
  const fields = { text: `${text}\nHazel grows here.\n`, baseRevision: revision, summary: "" };
  const saved = await postForm(wiki, "/edit/Sandbox?code=secret", fields, {
    headers: CHROME_INSIDE,
  });
  expect(saved.headers.get("location")).toBe("/wiki/Sandbox?via=wiki");
  expect(await view("/wiki/Sandbox?via=wiki", cookieFrom(saved))).toContain("Hazel grows here.");
  expect(await view("/wiki/Sandbox")).not.toContain("Hazel grows here.");
});
