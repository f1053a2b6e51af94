import { beforeAll, expect, onTestFinished, test } from "vitest";
import { useDataFolder } from "../../../netlify/local/data-folder.ts";
import { ensureBuilt } from "../../../scripts/build.ts";
import { openDatabase } from "../../../src/storage/database.ts";
import { scratchFolders } from "../../support/scratch.ts";
import { startWiki } from "../../support/wiki.ts";

const folder = scratchFolders();
beforeAll(ensureBuilt);

const redisOf = ({ variables }) =>
  openDatabase({ url: variables.UPSTASH_REDIS_REST_URL, token: variables.UPSTASH_REDIS_REST_TOKEN })
    .redis;

test("data outlasts kill -9, and commands reach it with or without a host", async () => {
  const data = folder();
  const first = await startWiki({ data });
  const attached = await useDataFolder(data);
  await redisOf(attached).set("while-running", "1", { ex: 1000 });
  await attached.close();
  const edit = { method: "PUT", json: { text: "Kept.", baseRevision: null } };
  expect((await first.fetch("/api/pages/Kept", edit)).status).toBe(200);
  await first.kill();

  const alone = await useDataFolder(data);
  await redisOf(alone).set("while-stopped", "2");
  await alone.close();
  first.commit({ "pages/Offline.md": "Written while it was down." });

  const second = await startWiki({ data });
  onTestFinished(second.stop);
  expect(second.adminToken).toBe(first.adminToken);
  expect(await redisOf(second).mget("while-running", "while-stopped")).toEqual(["1", "2"]);
  expect(await redisOf(second).ttl("while-running")).toBeGreaterThan(900);
  expect(await (await second.fetch("/wiki/Kept")).text()).toContain("Kept.");
  expect(await (await second.fetch("/wiki/Offline")).text()).toContain("while it was down");
});

test("an outside commit replaces a cached page, and the wiki's own commits run no upkeep", async () => {
  const wiki = await startWiki({ pages: { Home: "Before." } });
  onTestFinished(wiki.stop);
  const read = async () => (await wiki.fetch("/wiki/Home")).text();
  expect(wiki.git("ls-files")).toBe("pages/Home.md");
  await wiki.fetch("/api/pages/New", { method: "PUT", json: { text: "New.", baseRevision: null } });
  await read();
  expect((await wiki.fetch("/wiki/Home")).headers.get("cache-status")).toContain("hit");
  wiki.commit({ "pages/Home.md": "After." });
  await expect.poll(read, { timeout: 15_000 }).toContain("After.");
  expect((await wiki.stats()).functions.upkeep).toBe(2);
});
