import { afterAll, afterEach, expect, test, vi } from "vitest";
import { diagnose } from "../../../src/upkeep/diagnosis.ts";
import { healthResponse } from "../../../src/upkeep/health.ts";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { startDeployment } from "../../support/deployment.ts";
import { status } from "../../support/fault-proxy.ts";
import { isWrite } from "../../support/github.ts";

vi.spyOn(console, "error").mockImplementation(() => undefined);
const wiki = await startDeployment({ settings: { links: { sources: [] } } });
afterAll(wiki.close);
afterEach(() => [wiki.redis, wiki.github, wiki.purges].forEach((proxy) => proxy.inject(null)));

async function troubles(variables) {
  const checks = await diagnose(wiki.instance(variables));
  const report = JSON.stringify(checks);
  for (const [name, value] of Object.entries({ ...wiki.variables, ...variables })) {
    if (/SECRET|TOKEN/.test(name) && value) expect(report).not.toContain(value);
  }
  // On a busy machine Redis earns a warning for being slow.
  return checks
    .filter(({ detail }) => !detail.includes("round trip"))
    .filter(({ state }) => state !== "ok")
    .map((check) => Object.values(check).join(" "));
}

test("a sound wiki passes every check once upkeep has run, and no commit is made", async () => {
  const head = await wiki.content.head();
  await wiki.instance().call("GET", "/api/pages/Home");
  expect(await troubles()).toEqual([expect.stringMatching(/^Upkeep warning/)]);
  await runUpkeep(wiki.instance());
  expect(await troubles()).toEqual([]);
  expect(await wiki.content.head()).toBe(head);
});

test.each([
  [{ UPSTASH_REDIS_REST_TOKEN: "wrong-redis-token" }, /^Redis failed.*UPSTASH_REDIS_REST_TOKEN/],
  [{ HEDGEROW_GITHUB_TOKEN: "wrong-github-token" }, /^Repository failed.*HEDGEROW_GITHUB_TOKEN/],
  [{ HEDGEROW_GITHUB_REPO: "hedge/typo" }, /^Repository failed.*HEDGEROW_GITHUB_REPO/],
  [{ HEDGEROW_GITHUB_BRANCH: "typo" }, /^Repository failed.*HEDGEROW_GITHUB_BRANCH/],
  [{ HEDGEROW_WEBHOOK_SECRET: "" }, /^Webhook warning.*HEDGEROW_WEBHOOK_SECRET/],
])("with %j the check names the variable", async (variables, words) => {
  expect(await troubles(variables)).toEqual([expect.stringMatching(words)]);
});

test("a token that can only read is found out", async () => {
  wiki.github.inject((request) =>
    isWrite(request) ? status(403, {}, "Resource not accessible") : undefined,
  );
  expect(await troubles()).toEqual([expect.stringMatching(/^Commits failed.*read and write/)]);
});

test("a token that is about to expire gets a warning", async () => {
  const expiry = `${new Date(Date.now() + 5.5 * 86_400_000).toISOString().slice(0, 19).replace("T", " ")} UTC`;
  const headers = { "github-authentication-token-expiration": expiry };
  wiki.github.inject(({ path }) =>
    path === wiki.path ? Response.json({ default_branch: "main" }, { headers }) : undefined,
  );
  expect(await troubles()).toEqual([expect.stringMatching(/^Commits warning.*5 days/)]);
});

test("a CDN that refuses purges fails its check", async () => {
  wiki.purges.inject(() => status(401));
  expect(await troubles()).toEqual([expect.stringMatching(/^CDN failed/)]);
});

test("health is 503 while a service is down, and says which", async () => {
  let now = Date.now();
  const backend = wiki.instance({ clock: () => now });
  const health = async () => {
    now += 10_000;
    const reply = await healthResponse(backend);
    return { http: reply.status, ...(await reply.json()) };
  };
  wiki.redis.inject(() => "refuse");
  expect(await health()).toEqual({
    http: 503,
    status: "degraded",
    redis: false,
    repository: true,
    queued: null,
  });
  wiki.github.inject(() => status(500));
  expect(await health()).toMatchObject({ http: 503, status: "down" });
  [wiki.redis, wiki.github].forEach((proxy) => proxy.inject(null));
  expect(await health()).toMatchObject({ http: 200, status: "ok" });
});
