/** A save beside MediaWiki's, the cost of a large wiki, of a dead Redis, and of each function. */
import { readFileSync } from "node:fs";
import { CHROME, nthAddress } from "../support/clients.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { startDeployment } from "../support/deployment.ts";
import { startWiki } from "../support/wiki.ts";
import { measureFunctions } from "./save/functions.ts";
import { startMediaWiki } from "./save/mediawiki.ts";
import { pagesOf, textOf, titleOf, withAddition } from "./save/pages.ts";

const WARM_UP = 20;
const SAMPLES = 60;
const LIST = hasCorpus && corpusFile("lists/meta-spam-blacklist-2010-08.txt");

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const ms = (time) => `${time.toFixed(1)} ms`;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The contenders take turns, so that a busy moment of the machine falls on all alike. */
async function medians(contenders) {
  const times = contenders.map(() => []);
  for (let round = 0; round < WARM_UP + SAMPLES; round += 1) {
    for (const [index, sample] of contenders.entries()) times[index].push(await sample(round));
  }
  return times.map((all) => median(all.slice(WARM_UP)));
}

async function expectOk(request) {
  const reply = await request;
  const text = await reply.text();
  if (reply.status !== 200) throw new Error(`${reply.url} answered ${reply.status}: ${text}`);
  return text;
}

const saveOn = (wiki) => async (round) => {
  const path = `/api/pages/${titleOf(round)}`;
  const { text, revision } = JSON.parse(await expectOk(wiki.fetch(path)));
  const json = { text: withAddition(text, round), summary: "Add a visit", baseRevision: revision };
  await wiki.idle();
  const time = await timed(() =>
    expectOk(wiki.fetch(path, { method: "PUT", json, ip: nthAddress(round) })),
  );
  await wiki.idle();
  return time;
};

const editOn = (peer) => async (round) => {
  const text = textOf(round, 1000);
  await peer.edit(titleOf(round), text);
  return timed(() => peer.edit(titleOf(round), withAddition(text, round)));
};

const viewTime = (wiki, page) =>
  timed(() => expectOk(wiki.fetch(`/wiki/${titleOf(page)}`, { headers: CHROME })));

/** A page that nobody has read: in no cache, and with its last commit not yet looked up. */
const firstViewOn = (wiki) => async (round) => {
  await wiki.idle();
  return viewTime(wiki, 500 + round);
};

async function compareSizes(stack) {
  const files = { "lists/spam-blacklist.txt": LIST ? readFileSync(LIST) : "spam\\.example\n" };
  const wikis = [];
  for (const count of [1000, 10_000]) {
    wikis.push(
      stack.adopt(await startWiki({ pages: pagesOf(count), files }), (wiki) => wiki.stop()),
    );
  }
  const peers = LIST ? [stack.adopt(await startMediaWiki(LIST), (peer) => peer.stop())] : [];
  const [small, large, peer] = await medians([...wikis.map(saveOn), ...peers.map(editOn)]);
  console.log(
    peer
      ? `Anonymous save: ${ms(small)}; MediaWiki's edit: ${ms(peer)}; ${(peer / small).toFixed(1)} times as fast (target: 1 or more)`
      : `${NO_CORPUS}; MediaWiki is left out`,
  );
  const growth = (label, [few, many]) =>
    console.log(
      `${label}: ${ms(few)} at 1,000 pages, ${ms(many)} at 10,000; ratio ${(many / few).toFixed(2)} (target: 1.5 at most)`,
    );
  growth("Save", [small, large]);
  growth("Uncached article", await medians(wikis.map(firstViewOn)));
  return wikis[1];
}

/** An instance waits for Redis once in an outage, so its first article is timed apart. */
async function delayWithoutRedis(stack) {
  const pages = Object.entries(pagesOf(200)).map(([title, text]) => [`pages/${title}.md`, text]);
  const services = await startDeployment({ store: "local git", files: Object.fromEntries(pages) });
  stack.defer(services.close);
  const wiki = stack.adopt(await startWiki({ env: services.variables }), (started) =>
    started.stop(),
  );
  const views = async (from, count) => {
    const times = [];
    for (let page = from; page < from + count; page += 1) times.push(await viewTime(wiki, page));
    return times;
  };
  const usual = median((await views(0, 40)).slice(WARM_UP));
  let page = 40;
  for (const fault of ["refuse", "hang"]) {
    const [firsts, later] = [[], []];
    for (let outage = 0; outage < 5; outage += 1, page += 10) {
      services.redis.inject(() => fault);
      const [first, ...rest] = await views(page, 8);
      firsts.push(first);
      later.push(...rest);
      services.redis.inject(null);
      await wiki.idle();
      await views(page + 8, 2);
    }
    console.log(
      `Uncached article while Redis is at fault (${fault}): the first is ${ms(median(firsts) - usual)} later than usual, the next ${ms(median(later) - usual)} (target: 200 at most)`,
    );
  }
}

{
  await using stack = new AsyncDisposableStack();
  const large = await compareSizes(stack);
  console.log("Each function in a new process, at 10,000 pages:");
  console.table(await measureFunctions(large));
}
{
  await using stack = new AsyncDisposableStack();
  await delayWithoutRedis(stack);
}
