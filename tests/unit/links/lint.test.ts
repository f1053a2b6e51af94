import fc from "fast-check";
import { expect, test } from "vitest";
import { lintList } from "../../../src/defences/links/lint.ts";
import { ruleForDomain, whitelistRuleFor } from "../../../src/defences/links/rule-writer.ts";
import { refuseHits } from "../../../src/editing/lists/wording.ts";
import { linksSchema } from "../../../src/settings/sections/links.ts";
import { linkLists, verdictOf } from "../../support/link-lists.ts";

const r = String.raw;
const lint = (text) => lintList("spam-blacklist", text);

test.each([".*", ".", "spam|", "(spam)?", r`\w+\.\w+`, r`\.`, r`\b`, "/", "$", "(?i)", "[a-z]{3}"])(
  "%s is refused, since it matches every link",
  (rule) => {
    expect(lint(`ok\\.test\n${rule}`).errors).toMatchObject([
      { line: 2, message: expect.stringContaining("every link") },
    ]);
  },
);

test("an email rule that matches every address is refused", () => {
  expect(lintList("email-whitelist", "@\n^\n@corp\\.test$").errors.map(({ line }) => line)).toEqual(
    [1, 2],
  );
});

test.each([
  r`\.xyz\b`,
  r`\.org\b`,
  r`\d+\.\d+\.\d+\.\d+`,
  r`\bbest\.test\b`,
  r`[\s/]spam`,
  "(?x) a b c d",
])("%s is accepted without a word", (rule) =>
  expect(lint(rule)).toEqual({ errors: [], warnings: [], rules: 1 }),
);

test.each([
  [r`\shorturl\.test`, "special meaning"],
  [r`\dating\.test`, "special meaning"],
  [r`spam\com`, "dot missing"],
  [r`bspam\.test\b`, "backslash missing"],
  [r`http://spam\.test`, "leading http://"],
  [r`https?:\/\/spam\.test`, "leading http://"],
  [r`^spam\.test`, "never matches"],
  [r`spam\.test since May`, "space"],
  ["spam\\.test\u00a0", "space"],
  ["sp\u200bam\\.test", "invisible"],
  [r`\bübel\.test`, "only ASCII"],
  [r`(a)\1\.test`, "count from 1"],
  [r`\Qspam.test/x\E`, "slash"],
])("%s draws a warning", (rule, words) => {
  expect(lint(rule)).toMatchObject({
    errors: [],
    warnings: [{ line: 1, message: expect.stringContaining(words) }],
    rules: 1,
  });
});

test("a duplicate names the earlier line", () => {
  expect(lint("spam\\.test\nx\\dy\nx\\Dy\nSpam\\.test # again").warnings).toMatchObject([
    { line: 4, message: "The rule is a duplicate of line 1." },
  ]);
});

test("comments, blanks, a line 0, a byte-order mark and any line ends are no rules", () => {
  const result = lint("\ufeff# head\r\n\r\n 0 \rspam\\.test\t# why\r(\n");
  expect(result).toMatchObject({ errors: [{ line: 5, text: "(" }], warnings: [], rules: 1 });
});

test("a domain's rule covers its subdomains and no look-alike", () => {
  const lists = linkLists(ruleForDomain("https://u@WWW.spam.co:8080/x"));
  const hosts = ["spam.co", "a.spam.co/x", "spam.co./", "not-spam.co", "spam.com", "spam.co.uk"];
  expect(hosts.filter((host) => verdictOf(lists, `http://${host}`) === "blocked")).toEqual(
    hosts.slice(0, 3),
  );
  expect(ruleForDomain("mailto:a@spam.co")).toBeNull();
});

test("a link's whitelist rule opens that link and not the rest of its site", () => {
  const lists = linkLists("spam", { whitelist: whitelistRuleFor("https://spam.test/abc") });
  const rests = ["/abc", "/abc/d", "/abcd", "/", ".spam.test/abc"];
  expect(rests.filter((rest) => verdictOf(lists, `http://spam.test${rest}`) === "allowed")).toEqual(
    ["/abc", "/abc/d"],
  );
});

test("the whitelist rule for any refused link is valid and lets it through", () => {
  const forms = fc.constantFrom(
    "http://spam.test",
    "//u@spam.test",
    "http://SPAM。test:81",
    "https://ok.test/?u=spam.test",
    "http://spam.test@ok.test",
    "http://ok.test/a//spam.test",
  );
  const tails = fc.oneof(
    fc.constantFrom("", "/", "?", "/#"),
    fc.string().map((text) => `/${text}x`),
    fc.constant("/é#a b"),
  );
  const property = fc.property(forms, tails, (form, tail) => {
    const whitelist = whitelistRuleFor(form + tail);
    expect(lintList("spam-whitelist", whitelist).errors).toEqual([]);
    expect(verdictOf(linkLists(r`\bspam\.test\b`, { whitelist }), form + tail)).toBe("allowed");
  });
  fc.assert(property, { seed: 5, numRuns: 400 });
});

test("the refusal names the links whatever its wording, and their text stays text", () => {
  const hits = [{ url: "http://spam.test/$&{matches}", match: "spam.test" }];
  expect(refuseHits("No $1, no {links}.", hits).message).toBe(
    "No spam.test, no http://spam.test/$&{matches}.",
  );
  expect(refuseHits("Not here.", hits).message).toBe("Not here. http://spam.test/$&{matches}");
});

test.each([
  { sources: ["ftp://lists.test/a"] },
  { sources: ["https://me:secret@lists.test/a"] },
  { sources: ["file:../outside.txt"] },
  { dnsZones: ["not a zone"] },
  { dnsServers: ["resolver.test"] },
  { dnsServers: ["127.0.0.1:0"] },
])("the settings refuse %j", (settings) => {
  expect(linksSchema.safeParse(settings).success).toBe(false);
});
