import { afterAll, expect, onTestFinished, test } from "vitest";
import { openDatabase } from "../../src/storage/database.ts";
import { startGitHub } from "../support/github.ts";
import { startWiki } from "../support/wiki.ts";

const github = await startGitHub();
afterAll(() => github.close());

async function deploy(variables, deployContext = "production") {
  const wiki = await startWiki({ env: { HEDGEROW_CONTENT_DIR: "", ...variables }, deployContext });
  onTestFinished(wiki.stop);
  const create = (title) =>
    wiki.fetch(`/api/pages/${title}`, {
      method: "PUT",
      json: { text: "A new page.", baseRevision: null },
    });
  return { ...wiki, create };
}

test("with variables missing, pages and the API name them and show no secret", async () => {
  const wiki = await deploy({
    HEDGEROW_GITHUB_REPO: "https://github.com/a/b",
    HEDGEROW_SECRET: "",
  });
  for (const path of ["/login", "/api/pages/Home"]) {
    const response = await wiki.fetch(path);
    const text = await response.text();
    expect([response.status, response.headers.get("cache-control")]).toEqual([503, "no-store"]);
    expect(text).toMatch(/HEDGEROW_SECRET is missing.*REPO is wrong.*GITHUB_TOKEN is missing/s);
    expect(text + wiki.output()).not.toContain(wiki.adminToken);
  }
});

test("a token that GitHub turns down is named on the page", async () => {
  const { variables } = await github.repository();
  const wiki = await deploy({ ...variables, HEDGEROW_GITHUB_TOKEN: "has-expired" });
  const text = await (await wiki.fetch("/login")).text();
  expect(text).toContain("HEDGEROW_GITHUB_TOKEN");
  expect(text + wiki.output()).not.toContain("has-expired");
});

test("a token that Upstash turns down is named to the first editor", async () => {
  const wiki = await startWiki({ env: { UPSTASH_REDIS_REST_TOKEN: "mistyped" } });
  onTestFinished(wiki.stop);
  const json = { text: "A new page.", baseRevision: null };
  const text = await (await wiki.fetch("/api/pages/New", { method: "PUT", json })).text();
  expect(text).toContain("UPSTASH_REDIS_REST_TOKEN");
  expect(text + wiki.output()).not.toContain("mistyped");
});

test("an empty repository sets itself up, and a preview of it reads and never writes", async () => {
  const repository = await github.repository();
  const live = await deploy(repository.variables);
  expect((await live.create("Live")).status).toBe(200);
  const head = await repository.open().head();

  const preview = await deploy(repository.variables, "deploy-preview");
  expect((await preview.fetch("/api/pages/Sandbox")).status).toBe(200);
  const refused = await preview.create("Trial");
  expect([refused.status, await refused.text()]).toEqual([
    403,
    expect.stringContaining("read-only"),
  ]);
  expect(await repository.open().head()).toBe(head);

  const { UPSTASH_REDIS_REST_URL: url, UPSTASH_REDIS_REST_TOKEN: token } = preview.variables;
  const keys = () => openDatabase({ url, token }).redis.keys("*");
  const crawl = await preview.fetch("/history/Home", { headers: { "user-agent": "GPTBot/1.0" } });
  expect(crawl.status).toBe(418);
  await expect.poll(async () => (await keys()).join(), { timeout: 15_000 }).toContain("gate");
  expect((await keys()).filter((key) => !key.startsWith("hedgerow-preview:"))).toEqual([]);
});

test("a preview with a repository of its own edits that one", async () => {
  const [live, scratch] = [await github.repository(), await github.repository()];
  const variables = { ...live.variables, HEDGEROW_PREVIEW_GITHUB_REPO: scratch.options.repo };
  const preview = await deploy(variables, "branch-deploy");
  expect((await preview.create("Trial")).status).toBe(200);
  expect(await scratch.open().read("pages/Trial.md")).not.toBeNull();
  expect(await live.open().head()).toBeNull();
});
