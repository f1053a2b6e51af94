import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { matchEmail } from "../../../src/defences/links/email-matcher.ts";
import { matchLinks, matchSummary, whitelistedAmong } from "../../../src/defences/links/matcher.ts";
import { linkLists, overloaded, untimed, ruleSet, verdictOf } from "../../support/link-lists.ts";
import { links, rules } from "../../support/pcre-samples.ts";

const r = String.raw;
const SPAM = r`\bspam\.test\b`;

function verdicts(blacklist, link, whitelist = "") {
  return ["mediawiki", "strict"].map((matching) =>
    verdictOf(linkLists(blacklist, { whitelist, matching }), link),
  );
}

describe("strict matching", () => {
  test.each([
    [SPAM, "http://u@spam.test/"],
    [SPAM, "http://u:p@ss@spam.test/"],
    [SPAM, "http://spam。test"],
    [SPAM, "http://ｓｐａｍ.test"],
    [SPAM, "http://sp\u00adam.test"],
    [SPAM, "http://sp\tam.test"],
    [SPAM, "http://%73pam.test"],
    [SPAM, "http://é.spam.test/"],
    [SPAM, "http://a!b.spam.test/"],
    [SPAM, "https:spam.test"],
    [SPAM, "http:\\\\spam.test"],
    [SPAM, "/\\spam.test"],
    [SPAM, "//u@spam.test"],
    [SPAM, "ftp://u@spam.test"],
    [SPAM, "http://ok.test/search?q=spam.test"],
    [SPAM, "http://ok.test/?spam.test"],
    [SPAM, "http://ok.test/r?a=1&u=https%3A%2F%2Fwww.spam.test%2Fx"],
    [SPAM, "http://ok.test/r?u=http%253A%252F%252Fspam.test"],
    [SPAM, "http://ok.test/r?u=http%3A%2F%2Fb.test%2F%3Fv%3Dspam.test"],
    [SPAM, "http://ok.test/click/https:%2F%2Fspam.test%2Fx/1"],
    [SPAM, "http://ok.test/#https%3A%2F%2Fspam.test"],
    [SPAM, "http://ok.test/#q=spam.test"],
    [r`spam\.test$`, "http://spam.test/x"],
    [r`\.tk$`, "http://good.tk.spam.tk/x", r`\bgood\.tk$`],
    [SPAM, "http://u@spam.test/x", r`spam\.test$`],
    [r`spam\.test$`, "http://spam.test.:8080/?x"],
    [r`spam\.test/x`, "http://spam.test:80/x"],
    [r`spam\.test/x`, "http://spam.test:8080/x"],
    [r`spam\.test/x`, "http://spam.test/a/../x"],
    [r`spam\.test/x`, "http://spam.test/%78"],
    [r`spam\.test/x`, "http://spam.test//x"],
    [r`\Qspam.test/x\E`, "http://spam.test/x"],
    [r`192\.0\.2\.7\b`, "http://3221225991/"],
    [r`übel\.test`, "http://xn--bel-goa.test/"],
    [r`übel\.test`, "http://Übel.test/"],
    [r`übel\.test`, "http://é.übel.test/"],
    [r`xn--bel-goa\.test`, "http://übel.test/"],
    [SPAM, "http://good.test.spam.test/", r`\bgood\.test\b`],
    [SPAM, "http://good.test@spam.test/", r`\bgood\.test.*`],
    [SPAM, "http://good.test/?u=spam.test", r`\bgood\.test\b`],
    [SPAM, "http://spam.test/good/../bad", r`spam\.test/good`],
  ])("closes a hole: %s blocks %s", (rule, link, whitelist) => {
    expect(verdicts(rule, link, whitelist)).toEqual(["allowed", "blocked"]);
  });

  test.each([
    [SPAM, "http://www.goodspam.test"],
    [SPAM, "http://ok.test/search?q=spam.testing"],
    [SPAM, "http://ok.test/about/spam.test"],
    [SPAM, "mailto:a@spam.test"],
    [r`\.info\b`, "https://docs.test/logging.html#logging.info"],
    [r`\.tk$`, "http://good.tk/page", r`\bgood\.tk$`],
    [SPAM, "http://archive.test/web/http%3A%2F%2Fspam.test", r`archive\.test/web/.*`],
    ["casino", "http://ok.test/?file=casino.pdf&q=casino"],
    [r`\bspam\.test\b(?!/maps)`, "http://spam.test/maps/1"],
    [SPAM, "http://spam.test/good?page=2", r`spam\.test/good`],
    [SPAM, "http://spam.test", r`spam\.test$`],
    [SPAM, "http://spam.test:8080/", r`spam\.test:8080`],
    [SPAM, "http://spam.test/Привет", r`spam\.test/Привет`],
    [r`spam\.test$`, "http://spam.test/good", r`spam\.test/good`],
    [SPAM, "http://archive.test/?u=spam.test", r`archive\.test/.*`],
    [SPAM, "http://ok.test/?u=spam.test%2Fgood", r`spam\.test/good`],
    [r`übel\.test`, "http://übel.test/gut", r`übel\.test/gut`],
    ["sex", "http://www.sussex.ac.test/", "sussex"],
  ])("turns no good link away: %s allows %s", (rule, link, whitelist) => {
    expect(verdicts(rule, link, whitelist)).toEqual(["allowed", "allowed"]);
  });

  test("blocks whatever MediaWiki's matching blocks", () => {
    const property = fc.property(rules, rules, links, (blacklist, whitelist, link) => {
      expect(verdicts(blacklist, link, whitelist)).not.toEqual(["blocked", "allowed"]);
    });
    fc.assert(property, { seed: 4, numRuns: 300 });
  });
});

describe("hits", () => {
  test("name the link, the matched text, the rule and its line", () => {
    const hits = matchLinks(linkLists(`# ours\n\n${SPAM} # since May`), [
      "http://ok.test",
      "http://a.SPAM.test/1",
    ]);
    expect(hits).toEqual([
      { url: "http://a.SPAM.test/1", match: "SPAM.test", rule: SPAM, line: 3, source: "test" },
    ]);
  });

  test("come from each link and each rule alone", () => {
    const lists = linkLists(`(?-i)aaa\n(unclosed\na\\.test[^!]*b\\.test\n${SPAM}`, {
      whitelist: r`good\.test[^!]*`,
    });
    const hits = matchLinks(lists, [
      "http://a.test/",
      "http://b.test/",
      "http://good.test/",
      "http://SPAM.test",
    ]);
    expect(hits.map(({ url }) => url)).toEqual(["http://SPAM.test"]);
  });

  test("in a summary name the link within it", () => {
    const urlsIn = (summary) => matchSummary(linkLists(SPAM), summary).map(({ url }) => url);
    expect(urlsIn("see http://ok.test and http://u@spam.test/x now")).toEqual([
      "http://u@spam.test/x",
    ]);
    expect(urlsIn("remove the links to spam.test")).toEqual([]);
  });
});

test("a link counts as whitelisted only when a rule covers its own host", () => {
  const lists = linkLists(SPAM, { whitelist: r`\bgood\.test\b` });
  const tried = ["http://good.test/a", "http://good.test.x.test", "http://x.test/?//good.test"];
  expect(whitelistedAmong(lists, tried, untimed())).toEqual(["http://good.test/a"]);
});

describe("time", () => {
  const RUNAWAY = r`(?<n>a+)+\k<n>\d`;
  const slowLink = `http://${"a".repeat(60)}.test/1`;

  test("nested repeats get their true verdict, even on 8 KiB", () => {
    const lists = linkLists("(a+)+\\d\n(?:a*)*b\\d");
    expect(matchLinks(lists, [`http://${"a".repeat(8000)}.test/b`], untimed())).toEqual([]);
    expect(matchLinks(lists, [`http://a1.${"a".repeat(8000)}.test/`], untimed())).toMatchObject([
      { match: "a1" },
    ]);
  });

  test("a rule that cannot finish refuses its link and spoils no other", () => {
    const hits = matchLinks(
      linkLists(`${RUNAWAY}\n${SPAM}`),
      [slowLink, "http://ok.test", "http://spam.test"],
      untimed(),
    );
    expect(hits).toMatchObject([
      { url: slowLink, line: 1, unchecked: true },
      { match: "spam.test" },
    ]);
  });

  test("a whitelist rule that cannot finish exempts nothing and refuses nothing", () => {
    const lists = linkLists(SPAM, { whitelist: RUNAWAY });
    expect(verdictOf(lists, slowLink)).toBe("allowed");
    expect(verdictOf(lists, slowLink.replace(".test", ".spam.test"))).toBe("blocked");
  });

  test("when the time is up, the links left over do not pass", () => {
    const many = Array.from({ length: 5000 }, (_, n) => `http://${"a".repeat(80)}.test/${n}`);
    expect(matchLinks(linkLists("(a+)+\\d"), many, overloaded())).toMatchObject([
      { unchecked: true },
    ]);
  });

  test("5,000 ordinary links and an 8 KiB link pass, however busy the machine", () => {
    const many = Array.from(
      { length: 4999 },
      (_, n) => `https://www.site-${n}.test/caf%C3%A9?n=${n}`,
    );
    many.push("https://ok.test/?q=".padEnd(8192, "a=b&"));
    expect(matchLinks(linkLists(SPAM), many, overloaded())).toEqual([]);
  });
});

test("an email rule matches anywhere, ^ works, and any whitelist match exempts", () => {
  const lists = {
    blacklist: ruleSet("^bot\\d\nthrowaway\\.test$", "email"),
    whitelist: ruleSet("^friend@", "email"),
  };
  const emails = ["bot1@a.test", "robot1@a.test", "x@THROWAWAY.test", "friend@throwaway.test"];
  expect(emails.map((email) => matchEmail(lists, email)?.line)).toEqual([
    1,
    undefined,
    2,
    undefined,
  ]);
});
