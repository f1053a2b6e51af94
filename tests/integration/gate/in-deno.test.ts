import { get } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { CHROME, CHROME_INSIDE, GOOGLEBOT, GPTBOT, LYNX } from "../../support/clients.ts";
import { challengeForm, cookieOf } from "../../support/gate.ts";
import { startWiki } from "../../support/wiki.ts";

let wiki;
beforeAll(async () => {
  wiki = await startWiki();
});
afterAll(() => wiki.stop());

/** Unlike fetch, sends the path as it is spelled and no header of its own. */
function ask(path, headers = {}) {
  const { hostname, port } = new URL(wiki.url);
  return new Promise((resolve, reject) => {
    get({ hostname, port, path, headers }, (reply) => resolve(reply.resume())).on("error", reject);
  });
}
async function outcome(path, headers) {
  const reply = await ask(path, headers);
  return `${reply.statusCode} ${reply.headers["x-hedgerow-gate"]}`;
}

test("the gate runs in Deno, in front of the cache", async () => {
  expect(await outcome("/wiki/Home", LYNX)).toBe("200 allow");
  expect(await outcome("/wiki/Home", GPTBOT)).toBe("418 block");
  expect(await outcome("/history/Home")).toBe("418 block");
  expect(await outcome("/history/Home", CHROME)).toBe("403 challenge");
  expect(await outcome("/history/Home", CHROME_INSIDE)).toBe("200 allow");
  expect(await outcome("/robots.txt", GPTBOT)).toBe("200 allow");
  expect((await wiki.stats()).edge.invocations).toBeGreaterThanOrEqual(6);
  expect(wiki.output()).not.toContain('"fault"');
});

test.for([
  "//history//Home/",
  "/HISTORY/Home",
  "/%2568istory/Home",
  "/wiki/../history/Home",
  "/wiki/%252e%252e/history/Home",
  "/_astro/%252e%252e/history/Home",
  "/_astro/..%5Chistory%5CHome",
  "/wiki\\..\\history\\Home",
  "/index.php?title=Home&action=history",
  "/wiki/Special:RecentChanges",
])("%s gets a search engine no history", async (path) => {
  expect(await outcome(path, GOOGLEBOT)).toMatch(/^(418|400) block$/);
});

test.for([
  "/index.php/Home",
  "/index.php?title=Home&action=history",
  "/wiki/Home?action=edit",
  "/wiki/Home?action=info",
  "/index.php?title=Home&diff=cur",
  "/index.php?search=wiki",
  "/wiki/Special:AllPages",
  "/wiki/Special:RecentChanges?feed=atom",
  "/wiki/Special:WhatLinksHere/Home",
  "/wiki/Special:Contributions/Outsider",
  "/wiki/Special:CreateAccount",
])("MediaWiki's %s leads to a page", async (path) => {
  const reply = await wiki.fetch(path, { headers: CHROME_INSIDE, redirect: "follow" });
  expect([reply.redirected, reply.status]).toEqual([true, 200]);
});

test("junk query strings do not bust an article's cache", async () => {
  await ask("/wiki/Formatting", CHROME);
  const before = (await wiki.stats()).functions.ssr;
  for (let junk = 0; junk < 5; junk++) {
    expect(await outcome(`/wiki/Formatting?days=${junk}&x${junk}`, CHROME)).toBe("200 allow");
    expect(await outcome(`/index.php?days=${junk}&hidebots=0`, CHROME)).toBe("301 allow");
  }
  expect((await wiki.stats()).functions.ssr).toBe(before);
});

test("only a real token or session gets a crawler past", async () => {
  const bearer = (token) => ({ ...GPTBOT, authorization: `Bearer ${token}` });
  expect(await outcome("/history/Home", bearer(wiki.adminToken))).toBe("200 allow");
  expect(await outcome("/history/Home", bearer("made-up"))).toBe("418 block");
  expect(await outcome("/api/pages/Home", bearer("made-up"))).toBe("418 block");
  const cookie = "hedgerow_session=made.1.up; hedgerow_user=Owner";
  expect(await outcome("/history/Home", { ...GPTBOT, cookie })).toBe("418 block");
});

test("Lynx follows a cold link to the editor at the cost of one button", async () => {
  const body = await challengeForm(await wiki.fetch("/edit/Home", { headers: LYNX }));
  const answered = await wiki.fetch("/challenge", { method: "POST", headers: LYNX, body });
  expect(await outcome(answered.headers.get("location"), LYNX)).toBe("200 allow");
  expect(await outcome("/history/Home", { ...LYNX, cookie: cookieOf(answered) })).toBe("200 allow");
});

test("an admin's change is in force at once, and cannot lock the admin out", async () => {
  const patch = (gate) =>
    wiki.fetch("/api/settings", { method: "PATCH", admin: true, json: { gate } });
  expect((await patch({ rules: [{ name: "Everyone", path: "/*" }] })).status).toBe(200);
  expect(await outcome("/wiki/Home", CHROME)).toBe("418 block");
  expect(await outcome("/login", CHROME)).toBe("200 allow");
  expect((await patch({ rules: null })).status).toBe(200);
  expect(await outcome("/wiki/Home", CHROME)).toBe("200 allow");
});
