import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { DAY, MINUTE } from "../../../src/core/clock.ts";
import { addressOnSite } from "../../../src/wiki/static-site/site-address.ts";
import { callApi, testBackend } from "../../support/backend.ts";

test("an editor is told of the next build, and an admin can start one sooner", async () => {
  let builds = 0;
  const hook = createServer((_, response) => response.end(String(++builds))).listen(0, "127.0.0.1");
  await once(hook, "listening");
  onTestFinished(() => void hook.close());
  const variables = { HEDGEROW_BUILD_HOOK: `http://127.0.0.1:${hook.address().port}/` };
  const wiki = await testBackend({ variables });
  await wiki.db.redis.del(wiki.db.key("limit:build-hook"));
  builds = 0;
  const minutesToBuild = async (title) => {
    const json = { text: title, baseRevision: null };
    const { body } = await callApi(wiki, "PUT", `/api/pages/${title}`, { json, admin: true });
    await wiki.settled();
    return (Date.parse(body.siteBuild) - Date.now()) / MINUTE;
  };

  await callApi(wiki, "PUT", "/api/lists/spam-blacklist", { body: "a\\.example", admin: true });
  await wiki.settled();
  expect(builds).toBe(0);
  expect(await minutesToBuild("One")).toBeCloseTo(0, -1);
  expect(await minutesToBuild("Two")).toBeCloseTo((2 * DAY) / MINUTE, -1);
  expect((await callApi(wiki, "POST", "/api/admin/build")).status).toBe(401);
  expect(builds).toBe(1);
  expect((await callApi(wiki, "POST", "/api/admin/build", { admin: true })).status).toBe(200);
  expect(builds).toBe(2);
});

test.each([
  ["astro", "Guides/First Steps", "", "guides/first-steps/"],
  ["astro", "index", "", ""],
  ["astro", "a", "slug: b/c", "b/c/"],
  ["astro", "a", "slug: //evil.example/x", "evil.example/x/"],
  ["docusaurus", "01-guides/02-start", "", "guides/start"],
  ["docusaurus", "guides/README", "", "guides/"],
  ["docusaurus", "guides/start", "slug: /begin", "begin"],
  ["mkdocs", "guides/index", "", "guides/"],
  ["hugo", "Guides/_index", "", "guides/"],
  ["hugo", "guides/start/index", 'slug: "begin"', "guides/begin/"],
  ["jekyll", "about", "permalink: /us/", "us/"],
  ["vitepress", "guide/a#b", "", "guide/a%23b.html"],
  ["other", "guide", "", ""],
])("%s shows %s (%s) at /%s", (generator, title, field, path) => {
  const text = `---\ntitle: A\n${field}\n---\n`;
  const site = "https://acme.example/docs";
  expect(addressOnSite(generator, site, { title, text })).toBe(`${site}/${path}`);
});
