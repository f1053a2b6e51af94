import { expect, onTestFinished, test } from "vitest";
import { DAY, HOUR } from "../../../src/core/clock.ts";
import { estimateUsage } from "../../../src/moderation/usage/estimate.ts";
import { COST_OF } from "../../../src/moderation/usage/prices.ts";
import { describeOutlook } from "../../../src/moderation/usage/warnings.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/schema.ts";
import { rebuildCatalog } from "../../../src/storage/catalog-sync.ts";
import { addCounts } from "../../../src/storage/counters.ts";
import { healthResponse } from "../../../src/upkeep/health.ts";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { readPageToShow } from "../../../src/wiki/page.ts";
import { startChat } from "../../support/chat-services.ts";
import { startDeployment } from "../../support/deployment.ts";
import { status } from "../../support/fault-proxy.ts";
import { isWrite } from "../../support/github.ts";

async function deployed({ store = "GitHub", files = {}, variables = {} } = {}) {
  const wiki = await startDeployment({ store, files, settings: { links: { sources: [] } } });
  onTestFinished(wiki.close);
  const time = { now: Date.parse("2030-04-01T00:30:00Z") };
  const fn = wiki.instance({ clock: () => time.now, ...variables });
  const upkeep = async (deployId?: string) => {
    await runUpkeep(fn, deployId);
    await fn.settled();
  };
  await upkeep();
  return { ...wiki, fn, time, upkeep };
}

test("an idle upkeep takes five Redis commands and one request to GitHub", async () => {
  const { redis, github, upkeep } = await deployed();
  redis.requests.length = github.requests.length = 0;
  await upkeep();
  expect(redis.requests.flatMap(({ body }) => JSON.parse(body))).toHaveLength(5);
  expect(github.requests).toHaveLength(1);
});

test("a page whose text is in Redis is shown with no request to GitHub, and upkeep finds its author", async () => {
  const wiki = await deployed({ files: { "pages/Sloe.md": `Sloes, ${crypto.randomUUID()}.\n` } });
  const { fn, github, upkeep } = wiki;
  const show = async () => {
    github.requests.length = 0;
    const { author } = await readPageToShow(fn, DEFAULT_SETTINGS, "Sloe");
    await fn.settled();
    return { author, asked: github.requests.length };
  };
  const { author } = await show();
  expect(author).toBeTruthy();
  expect(await show()).toEqual({ author, asked: 0 });

  await rebuildCatalog(wiki.db, wiki.content);
  await upkeep();
  expect(await show()).toEqual({ author: null, asked: 0 });
  await upkeep();
  expect(await show()).toEqual({ author, asked: 0 });

  await wiki.push({ "pages/Sloe.md": `Blackthorn, ${crypto.randomUUID()}.\n` });
  await upkeep();
  expect(await show()).toEqual({ author, asked: 0 });
});

test("a health check publishes queued edits", async () => {
  const { fn, github, summaries } = await deployed();
  github.inject((request) => (isWrite(request) ? status(502) : undefined));
  const edit = { text: "Hazel has catkins in spring.\n", summary: "Start", baseRevision: null };
  expect(await fn.call("PUT", "/api/pages/Hazel", edit)).toMatchObject({ status: "queued" });
  await fn.settled();
  github.inject(null);
  await healthResponse(fn);
  await fn.settled();
  expect(await summaries()).toEqual(["Start"]);
});

test("the estimate counts each deploy once, and names the plan that runs out first and the day", async () => {
  const { fn, time, upkeep } = await deployed({ store: "local git" });
  expect(describeOutlook(await estimateUsage(fn.db))).toMatch(/no plan runs out this month/);
  for (const id of ["first", "first", "second"]) await upkeep(id);
  expect((await estimateUsage(fn.db)).plans[0].used).toBeCloseTo(30, 1);

  // 20 credits a day, idle hours included, after 30 for deploys: 300 are gone in 13.5 days.
  const perHour = (20 / 24 - COST_OF.idleHour.credits) / COST_OF.stopped.credits;
  for (let hour = 0; hour < 48; hour += 1, time.now += HOUR)
    await addCounts(fn.db, { "request:block:bot": Math.round(perHour) });
  time.now -= HOUR;
  const usage = await estimateUsage(fn.db);
  expect(usage.plans[0].used).toBeCloseTo(70, 0);
  expect(describeOutlook(usage)).toMatch(/Netlify runs out first, on 14 April/);

  await addCounts(fn.db, { "edit:refused:spam": 15_000 });
  expect((await estimateUsage(fn.db)).first.plan).toBe("Upstash");
  time.now += 29 * DAY;
  expect((await estimateUsage(fn.db)).plans[0].used).toBeLessThan(1);
});

test("moderators hear once that a plan has reached 80%", async () => {
  const chat = await startChat("Slack");
  const { fn, time, upkeep } = await deployed({ store: "local git", variables: chat.variables });
  const heard = async (credits) => {
    await addCounts(fn.db, {
      "request:allow:browser": Math.round(credits / COST_OF.allowed.credits),
    });
    for (const _ of ["raise", "send"]) {
      await upkeep();
      time.now += 2 * HOUR;
    }
    return chat.shown.filter((text) => text.includes("Netlify"));
  };
  expect(await heard(235)).toEqual([]);
  expect(await heard(6)).toEqual([
    expect.stringContaining("about 80% of Netlify's 300 free credits"),
  ]);
  expect(await heard(6)).toHaveLength(1);
});
