import fc from "fast-check";
import { expect, test } from "vitest";
import { normalizeUrl } from "../../../node_modules/astro/dist/core/util/normalized-url.js";
import { parseRoute } from "../../../src/defences/gate/route.ts";
import { parseTitle, titleUrl } from "../../../src/core/title.ts";

const ORIGIN = "https://wiki.example";
const route = (path) => parseRoute(new URL(ORIGIN + path));

test.for([
  ["/", "cheap"],
  ["/wiki/history/Home", "cheap"],
  ["/wiki/Home?utm_source=x", "cheap"],
  ["/wiki/100%25", "cheap"],
  ["/info/Home", "cheap"],
  ["/files/a.png", "cheap"],
  ["/feed.atom", "cheap"],
  ["/signup", "cheap"],
  ["/special/random", "cheap"],
  ["/special/held?id=a", "cheap"],
  ["/special/search", "cheap"],
  ["/special/search?q=a", "search"],
  ["/api/search?q=a", "search"],
  ["/api/titles?q=a", "search"],
  ["/api/pages/a//b/", "cheap"],
  ["/api/history/Home", "expensive"],
  ["/edit/Home", "expensive"],
  ["/diff/Home?from=a&to=b", "expensive"],
  ["/special/all-pages", "expensive"],
  ["/special/random/x", "expensive"],
  ["/login?next=/edit/Home", "door"],
  ["/admin/settings", "door"],
  ["/api/webhook", "public"],
])("%s is served as it is spelled, and is %s", ([path, cost]) => {
  expect(route(path)).toMatchObject({ cost, redirect: null, malformed: false });
});

test.for([
  ["/History/Home", "/history/Home"],
  ["//history//Home/", "/history/Home"],
  ["/%68istory/C%2B%2B?from=a", "/history/C%2B%2B?from=a"],
  ["/%2568istory/Home", "/history/Home"],
  ["/history%2FHome", "/history/Home"],
  ["/special/Recent-Changes/", "/special/recent-changes"],
  ["/api/%68istory/Home", "/api/history/Home"],
  ["/index.php?title=A+b/c&action=history", "/history/A%20b/c"],
  ["/w/index.php/Home?action=edit", "/edit/Home"],
  ["/?title=Home&veaction=edit", "/edit/Home"],
  ["/wiki/Home?action=view&action=history", "/history/Home"],
  ["/wiki/Home?oldid=abc", "/revision/Home?id=abc"],
  ["/index.php?title=Home&diff=b&oldid=a", "/diff/Home?from=a&to=b"],
  ["/index.php?title=Home&diff=prev&oldid=a", "/diff/Home?to=a"],
  ["/index.php?diff=3", "/special/recent-changes"],
  ["/wiki/special%3ARecentChanges?days=30", "/special/recent-changes"],
  ["/wiki/Special:WhatLinksHere/A_b", "/special/backlinks?title=A_b"],
])("%s is expensive and leads to %s", ([path, redirect]) => {
  expect(route(path)).toMatchObject({ cost: "expensive", redirect });
});

test.for([
  ["/index.php/Main_Page", "/wiki/Main_Page"],
  ["/index.php?title=Old&redirect=no", "/wiki/Old?redirect=no"],
  ["/index.php?title=Home&action=info", "/info/Home"],
  ["/index.php?search=a+b", "/special/search?q=a+b"],
  ["/wiki/Special:UserLogin", "/login"],
  ["/wiki/Special:RecentChanges?feed=atom", "/feed.atom"],
  ["/index.php?days=365&hidebots=0&limit=5000&from=1", "/"],
  ["/?days=365&hidebots=0", "/"],
  ["/index.php?title=Home&action=history&feed=rss", "/feed.atom"],
  ["/w/api.php?action=spamblacklist", "/api.php?action=spamblacklist"],
  ["/wiki/", "/"],
  ["//elsewhere.example/", "/elsewhere.example"],
])("%s leads to %s", ([path, redirect]) => {
  expect(route(path).redirect).toBe(redirect);
});

test.for([
  "/wiki/%252e%252e/history/Home",
  "/wiki/..%2Fhistory%2FHome",
  "/wiki/..%5Chistory%5CHome",
  "/his%09tory/Home",
  "/wiki/%E0%A4%A",
  `/%${"25".repeat(12)}68istory/Home`,
])("%s is malformed", (path) => {
  expect(route(path).malformed).toBe(true);
});

const piece = fc.constantFrom(
  ..."/ / / // %2F %252F . .. %2e %252e %5C %09 %25 % %3F %23 ? & = : + %20 %C4%B0 é".split(" "),
  ..."wiki history HISTORY %68istory %2568istory special Special: search api edit admin".split(" "),
  ..."login _astro index.php Home title= action=history diff=1 oldid=2 q=a search=".split(" "),
);
const spelling = fc.array(piece, { maxLength: 9 }).map((pieces) => `/${pieces.join("")}`);
const RUNS = { seed: 4, numRuns: 20_000 };

test("whatever Astro would route to an expensive page is never passed on as cheap", () => {
  const property = fc.property(spelling, (path) => {
    const { cost, redirect, malformed } = route(path);
    if (redirect !== null || malformed) return true;
    const routed = normalizeUrl(new URL(ORIGIN + path)).pathname;
    const isExpensive = /^\/(edit|history|special)\/(?!search$)/.test(routed);
    return !isExpensive || cost === "expensive";
  });
  fc.assert(property, RUNS);
});

test("a redirect stays on the site, ends after one step and keeps its cost", () => {
  const property = fc.property(spelling, (path) => {
    const { cost, redirect, malformed } = route(path);
    if (redirect === null || malformed) return;
    const target = new URL(redirect, ORIGIN);
    expect(target.origin).toBe(ORIGIN);
    expect(parseRoute(target)).toMatchObject({ cost, redirect: null });
  });
  fc.assert(property, RUNS);
});

test("the wiki's own link to any title goes straight through", () => {
  const title = fc.string({ unit: "grapheme" }).filter((text) => parseTitle(text) === text);
  const property = fc.property(title, (text) => {
    expect(route(titleUrl("wiki", text))).toMatchObject({ redirect: null, malformed: false });
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});
