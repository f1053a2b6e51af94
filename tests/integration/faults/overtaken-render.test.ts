import { expect, onTestFinished, test } from "vitest";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { cacheFor, shortenIfOvertaken } from "../../../src/web/http/cache-headers.ts";
import { startDeployment } from "../../support/deployment.ts";

test("a render that a save overtook, or that Redis could not vouch for, is kept for 30 s", async () => {
  const files = { "pages/A.md": "Text.\n" };
  const wiki = await startDeployment({ files, settings: { links: { sources: [] } } });
  onTestFinished(wiki.close);
  await runUpkeep(wiki.instance());

  async function secondsKept(meanwhile) {
    const { catalog } = wiki.instance({ patienceMs: 30_000 });
    const headers = new Headers();
    await catalog.find(["pages/A.md"]);
    cacheFor(headers, []);
    await meanwhile();
    await shortenIfOvertaken(headers, catalog);
    return Number(/s-maxage=(\d+)/.exec(headers.get("netlify-cdn-cache-control"))[1]);
  }
  const json = { text: "A new page.", baseRevision: null };
  expect(await secondsKept(() => null)).toBeGreaterThan(3600);
  expect(await secondsKept(() => wiki.instance().call("PUT", "/api/pages/B", json))).toBe(30);
  expect(await secondsKept(() => wiki.redis.inject(() => "refuse"))).toBe(30);
});
