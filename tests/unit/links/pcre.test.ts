import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toByteString } from "../../../src/defences/links/byte-string.ts";
import { lintList } from "../../../src/defences/links/lint.ts";
import { compilePattern } from "../../../src/defences/links/pcre/compile.ts";
import { PatternError } from "../../../src/defences/links/pcre/tree.ts";
import { parseRule, searchRule } from "../../../src/defences/links/rule.ts";
import { linkLists, untimed, verdictOf } from "../../support/link-lists.ts";
import { links, rules, scrambledRules } from "../../support/pcre-samples.ts";
import { askPreg, hasPhp, NO_PHP } from "../../support/preg.ts";

const r = String.raw;

describe("the dialect", () => {
  test.each([
    [r`(?<=//)a++a\.test`, [], ["aaa.test"]],
    [r`(?<=//)(?>ab|a)b\.test`, ["abb.test"], ["ab.test"]],
    [r`\b[[:digit:]]{3}[[:^alpha:]]test`, ["123.test"], ["12.test", "123xtest"]],
    [r`\Qa+b.test\E`, ["a+b.test"], ["aab.test"]],
    [r`(?-i)Spam(?i:\.TEST)`, ["Spam.test"], ["spam.test"]],
    [r`(?x) spam \. test`, ["spam.test"], ["spam. test"]],
    [r`\b(?P<w>[a-z]+)-\k<w>\.test`, ["ab-AB.test"], ["ab-ba.test"]],
    [r`(a|b)\1\.test`, ["aa.test"], ["ab.test"]],
    [r`(?<d>\d\d)-(?&d)\.test`, ["12-34.test"], ["12-3.test"]],
    [r`\b(?<w>www\.)?x(?(<w>)1|2)\.test`, ["www.x1.test", "x2.test"], ["x1.test"]],
    [r`spam\.test\z`, ["spam.test"], ["spam.test/"]],
    [r`(?<!good-|fine\.)spam\.test(?!/ok)`, ["spam.test"], ["fine.spam.test", "spam.test/ok"]],
    [r`a..b\.test`, ["aéb.test"], ["axb.test"]],
    [r`übel\.test`, ["übel.test"], ["Übel.test"]],
    [r`\happy\.test`, [], ["happy.test"]],
    [r`spam\.test\/a\\/b`, ["spam.test/a/b"], []],
    [r`spam\.test`, ["spam．test", "ok.test/a//spam.test"], ["ok.test/spam.test"]],
    [r`^spam\.test`, [], ["spam.test"]],
  ])("%s means what it does in MediaWiki", (rule, blocked, allowed) => {
    const lists = linkLists(rule, { matching: "mediawiki" });
    const hit = [...blocked, ...allowed].filter(
      (rest) => verdictOf(lists, `http://${rest}`) === "blocked",
    );
    expect(lintList("spam-blacklist", rule).errors).toEqual([]);
    expect(hit).toEqual(blocked);
  });

  test.each([
    [r`\ixy`, r`\i has no meaning`],
    ["(spam", "never closed"],
    ["x)|(spam", "closes nothing"],
    ["a[b", "never closed"],
    [r`\Qaaa`, "never closed"],
    [r`spam\.test/\#x`, "ends in a backslash"],
    ["*.spam.test", "nothing to repeat"],
    ["(?<=a+)spam", "fixed length"],
    [r`(a)\2\.test`, "no group 2"],
    ["(?<n>a(?&n)?b)", "recursive"],
    ["spam(*SKIP)(*F)", "can honour"],
    ["(x{999}){999}", "too large"],
    ["(".repeat(5000), "nested too deeply"],
  ])("a rule that cannot be honoured is reported with its line (%#)", (rule, reason) => {
    const { errors } = lintList("spam-blacklist", `fine\\.test\n${rule}\n`);
    expect(errors).toMatchObject([{ line: 2, message: expect.stringContaining(reason) }]);
  });
});

test("the parser survives arbitrary text", () => {
  const texts = fc.oneof(fc.string({ unit: "binary" }), fc.string(), scrambledRules, rules);
  const property = fc.property(texts, links, (text, link) => {
    expect(lintList("spam-blacklist", text).rules).toBeGreaterThanOrEqual(0);
    expect(["allowed", "blocked"]).toContain(verdictOf(linkLists(text, { whitelist: text }), link));
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

/** The program, or the reason for having none. */
function compile(rule) {
  try {
    return compilePattern(parseRule(rule));
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    return error.message;
  }
}

function spanIn(program, link) {
  const subject = { text: toByteString(link), from: 0, hostEnd: -1 };
  const span = searchRule(program, "link", subject, untimed());
  return span && [span.start, span.end];
}

const KNOWN_GAPS = /honour|\\K cannot|fixed length/;
const RULES = Number(process.env.HEDGEROW_FUZZ_RULES ?? 3000);

test("generated rules match the very bytes that PHP's preg matches", ({ skip }) => {
  skip(!hasPhp, NO_PHP);
  const pool = fc.sample(links, { seed: 2, numRuns: 1000 });
  // A long link takes enough steps for the machine to start remembering failed states.
  const linksFor = (index) => [
    ...pool.slice(index % 990, (index % 990) + 10),
    "//x9.9 ".repeat(100) + pool[index % 990],
  ];
  const cases = [rules, scrambledRules]
    .flatMap((kind) => fc.sample(kind, { seed: 2, numRuns: RULES / 2 }))
    .filter((rule) => !rule.endsWith("\\"))
    .map((rule, index) => [rule, linksFor(index)]);

  const differences = askPreg(cases).flatMap((expected, index) => {
    const [rule, tried] = cases[index];
    const program = compile(rule);
    if (typeof program === "string")
      return expected && !KNOWN_GAPS.test(program) ? [{ rule, program }] : [];
    if (!expected) return [{ rule, problem: "PCRE rejects it" }];
    return tried
      .filter(
        (link, at) =>
          expected[at] !== "gave up" && String(spanIn(program, link)) !== String(expected[at]),
      )
      .map((link) => ({ rule, link }));
  });
  expect(differences).toEqual([]);
});
