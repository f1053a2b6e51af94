import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { startDeployment } from "../../support/deployment.ts";

const TEXT = "Hedges shelter birds.\n";

/**
 * Counts the waits of `work` on Redis. Requests are held until none has come for a while and then
 * let go together, so those that are sent side by side count once.
 */
async function roundTrips(redis, work) {
  let [trips, timer, held] = [0, undefined, Promise.withResolvers()];
  const release = () => {
    trips += 1;
    held.resolve();
    held = Promise.withResolvers();
  };
  redis.inject(() => {
    clearTimeout(timer);
    timer = setTimeout(release, 40);
    return held.promise;
  });
  await work();
  const counted = trips;
  redis.inject(null);
  await sleep(50);
  return counted;
}

test("a warm anonymous save makes at most six Redis round trips in sequence, and one request to GitHub", async () => {
  const files = { "pages/A.md": TEXT, "lists/spam-blacklist.txt": "spam\\.example\n" };
  const wiki = await startDeployment({ files, settings: { links: { sources: [] } } });
  onTestFinished(wiki.close);
  // Counting holds each request back, which on a busy machine would pass for a slow Redis.
  const fn = wiki.instance({ patienceMs: 30_000, timeoutMs: 30_000 });
  await runUpkeep(fn);
  let { revision } = await fn.call("GET", "/api/pages/A");
  let text = TEXT;
  const save = async () => {
    text += `\nSee also [this survey](https://example.org/${text.length}) of hedges.\n`;
    const reply = await fn.call("PUT", "/api/pages/A", { text, baseRevision: revision });
    expect(reply.status).toBe("saved");
    revision = reply.revision;
  };
  await save();
  await fn.settled();

  wiki.github.requests.length = 0;
  const trips = await roundTrips(wiki.redis, save);
  expect(trips).toBeLessThanOrEqual(6);
  expect(wiki.github.requests.map(({ method }) => method)).toEqual(["PUT"]);
});
