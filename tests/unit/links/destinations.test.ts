import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget } from "../../../src/defences/links/budget.ts";
import { matchLinks, matchSummary, whitelistedAmong } from "../../../src/defences/links/matcher.ts";
import { whitelistRuleFor } from "../../../src/defences/links/rule-writer.ts";
import { linkLists, overloaded, untimed, verdictOf } from "../../support/link-lists.ts";

const r = String.raw;
const SPAM = r`(?<=//|\.)my-spam\.test$`;
const base64 = (text) => Buffer.from(text).toString("base64url");
const bare = (url) => url.replace("https://", "");

function verdicts(blacklist, link, whitelist = "") {
  return ["mediawiki", "strict"].map((matching) =>
    verdictOf(linkLists(blacklist, { whitelist, matching }), link),
  );
}

/** Each wraps an https link. */
const WRAPPERS = [
  (url) => `https://www.google.com/amp/s/${bare(url)}`,
  (url) => `https://google.co.uk/amp/${bare(url)}`,
  (url) => `https://www.bing.com/amp/s/${bare(url)}`,
  (url) => `https://cdn.ampproject.org/c/s/${bare(url)}`,
  (url) => `https://abc.cdn.ampproject.org/ii/w820/s/${bare(url)}`,
  (url) => `https://abc.bing-amp.com/v/s/${bare(url)}`,
  (url) => `https://web.archive.org/web/2020/${bare(url)}`,
  (url) => `https://web.archive.org/web/20200101000000id_/${url}`,
  (url) => `https://web.archive.org/web/*/https:/${bare(url)}`,
  (url) => `https://archive.ph/newest/${bare(url)}`,
  (url) => `https://archive.today/2020.01.01-120000/${bare(url)}`,
  (url) => `https://archive.is/o/AbC12/${bare(url)}`,
  (url) => `https://wayback.library.test/all/20200101000000/${bare(url)}`,
  (url) => `https://r.jina.ai/${bare(url)}`,
  (url) => `https://i0.wp.com/${bare(url)}`,
  (url) => `https://translated.turbopages.org/proxy_u/en-ru.ru.1/https/${bare(url)}`,
  (url) => `https://translate.google.com/translate?sl=auto&u=${encodeURIComponent(url)}`,
  (url) => `https://l.facebook.com/l.php?u=${encodeURIComponent(url)}&h=1`,
  (url) => `https://www.bing.com/ck/a?p=1&u=a1${base64(url)}&ntb=1`,
  (url) => `https://out.test/go/${base64(url)}`,
  (url) =>
    `https://webcache.googleusercontent.com/search?q=cache:AbCdEfGhIjKJ:${encodeURIComponent(bare(url))}+&cd=1`,
];

test.each([
  ...WRAPPERS.map((wrap) => wrap("https://www.my-spam.test/x")),
  "https://my--spam-test.translate.goog/x?_x_tr_sl=auto",
  "https://spam-test.translate.goog/x?_x_tr_hp=my--",
  "https://www-my--spam-test.cdn.ampproject.org/",
  "https://yandex.ru/turbo/my-spam.test/s/x",
  "https://WWW.Google.com.:443/a/../%61mp/s/my-sp%61m.test/x",
  "https://www.google.com/amp/s/my-spam.test%2Fx",
  "https://web.archive.org/web/2020/u@my-spam.test/x",
  "https://urldefense.com/v3/__https://my-spam.test__;!!abc$",
  "https://urldefense.proofpoint.com/v2/url?u=https-3A__my-2Dspam.test_x&d=1",
])("strict matching sees the listed site behind %s", (link) => {
  expect(verdicts(SPAM, link)).toEqual(["allowed", "blocked"]);
  expect(verdicts(r`other\.test`, link)).toEqual(["allowed", "allowed"]);
  expect(verdicts(SPAM, link, whitelistRuleFor(link))).toEqual(["allowed", "allowed"]);
});

test("proxies within proxies hide nothing, and block nothing else", () => {
  const lists = linkLists(SPAM);
  const chains = fc.array(fc.constantFrom(...WRAPPERS), { minLength: 2, maxLength: 7 });
  const property = fc.property(chains, (chain) => {
    const verdictBehind = (url) =>
      verdictOf(
        lists,
        chain.reduce((inner, wrap) => wrap(inner), url),
      );
    expect(verdictBehind("https://my-spam.test/x")).toBe("blocked");
    expect(verdictBehind("https://fine.test/my-spam.test")).toBe("allowed");
  });
  fc.assert(property, { seed: 13, numRuns: 300 });
});

test("a rule for a path, or for a host that is not ASCII, holds behind a proxy", () => {
  expect(verdicts(r`spam\.test/bad`, "https://spam-test.translate.goog/bad")[1]).toBe("blocked");
  expect(verdicts(r`spam\.test/bad`, "https://spam-test.translate.goog/ok")[1]).toBe("allowed");
  const translated = "https://0-bel--goa-test.translate.goog/?_x_tr_enc=0";
  expect(verdicts(r`übel\.test`, translated)[1]).toBe("blocked");
  expect(verdicts(r`übel\.test`, "https://google.de/amp/s/%C3%BCbel.test/")[1]).toBe("blocked");
});

test("whitelisting a proxy does not vouch for the sites behind it", () => {
  const whitelist = "\\bgoogle\\.com\\b\ntranslate\\.goog\nmy-spam\\.test/good";
  const lists = linkLists(SPAM, { whitelist });
  expect(verdictOf(lists, "https://www.google.com/amp/s/my-spam.test/x")).toBe("blocked");
  expect(verdictOf(lists, "https://my--spam-test.translate.goog/x")).toBe("blocked");
  expect(verdictOf(lists, "https://www.google.com/amp/s/my-spam.test/good")).toBe("allowed");
  const tried = ["https://www.google.com/maps", "https://www.google.com/amp/s/unknown.test/"];
  expect(whitelistedAmong(lists, tried, untimed())).toEqual(tried.slice(0, 1));
});

test.each([
  "https://news.test/amp/s/my-spam.test/x",
  "https://google.com.news.test/amp/s/my-spam.test/x",
  "https://archive.org/details/my-spam.test",
  "https://web.archive.org/web/2020/news.test/about/my-spam.test",
  "https://news.test/story?utm_source=my-spam.test",
  "https://news.test/story?a=1&UTM_Campaign=www.my-spam.test&b=2",
  "https://news.test/story?ref=my-spam.test",
  "https://news.test/story?source=my-spam.test",
  "https://news.test/story#utm_source=my-spam.test",
  "https://news.test/story?ref_url=https%3A%2F%2Fmy-spam.test%2Fx",
  "https://out.test/?u=https%3A%2F%2Fnews.test%2F%3Futm_source%3Dmy-spam.test",
])("%s only mentions the site", (link) => {
  expect(verdicts(SPAM, link)).toEqual(["allowed", "allowed"]);
});

test("a whole link in a tracking parameter counts only for MediaWiki, in a summary too", () => {
  const link = "https://news.test/?utm_source=https://t.co/abc";
  expect(verdicts(r`\bt\.co\b`, link)).toEqual(["blocked", "allowed"]);
  expect(matchSummary(linkLists(r`\bt\.co\b`), `From ${link} today`)).toEqual([]);
});

test.each([
  [SPAM, "https://out.test/?utm_source=a.test&url=my-spam.test"],
  [SPAM, "https://out.test/?utm_source=a;url=my-spam.test"],
  [SPAM, "https://out.test/?src=https%3A%2F%2Fmy-spam.test"],
  [SPAM, "https://out.test/?href=my-spam.test"],
  [r`\bt\.co\b`, "https://out.test/?ref=https://t.co/&u=https://t.co/x"],
  [r`shop\.test/.*ref=https://t\.co`, "https://shop.test/?ref=https://t.co/"],
])("a tracking parameter shields nothing else: %s blocks %s", (rule, link) => {
  expect(verdicts(rule, link)[1]).toBe("blocked");
});

const han = Array.from({ length: 2600 }, (_, i) => String.fromCodePoint(0x4e00 + i * 7)).join("");

test("hosts of 2,600 Chinese characters take little of the budget, and hide no listed site", () => {
  const links = Array.from({ length: 60 }, (_, i) => `http://${han}${i}.test/`);
  expect(matchLinks(linkLists(SPAM), links, overloaded())).toEqual([]);
  for (const link of [
    `http://u@${han}.my-spam.test/x`,
    `http://${encodeURIComponent(han.slice(0, 800))}.my-spam.test/x`,
    `http://${han}@my-spam.test/x`,
    `http://my-sp${"\u00ad".repeat(2600)}am.test/x`,
  ]) {
    expect(matchLinks(linkLists(SPAM), [link], new Budget())).toMatchObject([{ rule: SPAM }]);
  }
});
