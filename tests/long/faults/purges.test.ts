import { expect, onTestFinished, test } from "vitest";
import { contentTag } from "../../../src/core/cache-tags.ts";
import { startFaultProxy, status } from "../../support/fault-proxy.ts";
import { edit, UNDEFENDED, view } from "../../support/site.ts";
import { startWiki } from "../../support/wiki.ts";

async function startWithPurgeApi() {
  const accepted = [];
  const purges = await startFaultProxy(async (request) => {
    accepted.push(request);
    return new Response(null, { status: 202 });
  });
  onTestFinished(() => purges.close());
  const wiki = await startWiki({ settings: UNDEFENDED, env: { HEDGEROW_PURGE_URL: purges.url } });
  // A gentle stop would wait for the purge to be retried.
  onTestFinished(() => wiki.kill().then(() => wiki.stop()));
  await view(wiki, "/wiki/Sandbox");
  accepted.length = 0;
  return { wiki, purges, accepted };
}

test("an author sees their edit at once even when the CDN refuses the purge", async () => {
  const { wiki, purges } = await startWithPurgeApi();
  purges.inject(() => status(429));

  const { location } = await edit(wiki, "/edit/Sandbox", "Fresh from the form.");
  expect(location).toMatch(/^\/revision\/Sandbox\?id=/);
  expect((await view(wiki, location)).text).toMatch(/current text.*Fresh from the form\./);
});

test("a page is purged with no upkeep when the purge API comes back after 15 seconds", async () => {
  const { wiki, purges, accepted } = await startWithPurgeApi();
  let back;
  purges.inject(() => (Date.now() < (back ??= Date.now() + 15_000) ? status(503) : undefined));

  await edit(wiki, "/edit/Sandbox", "Fresh from the form.");
  await wiki.idle();
  expect(accepted.map(({ body }) => String(body)).join()).toContain(contentTag("pages/Sandbox.md"));
});
