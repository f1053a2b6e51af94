import fc from "fast-check";
import { expect, test } from "vitest";
import { toByteString } from "../../../src/defences/links/byte-string.ts";
import { buildIndex } from "../../../src/defences/links/index-builder.ts";
import { readList } from "../../../src/defences/links/list.ts";
import { compilePattern } from "../../../src/defences/links/pcre/compile.ts";
import { RuleIndex } from "../../../src/defences/links/rule-index.ts";
import { RuleSet } from "../../../src/defences/links/rule-set.ts";
import { comesBefore, parseRule, searchRule } from "../../../src/defences/links/rule.ts";
import { untimed } from "../../support/link-lists.ts";
import { links, rules } from "../../support/pcre-samples.ts";

function plainLoop(programs, kind, subject) {
  let best = null;
  for (const { program, line } of programs) {
    const span = searchRule(program, kind, subject, untimed());
    if (span && (!best || comesBefore(span, best))) best = { ...span, line };
  }
  return best;
}

const plainRules = fc.stringMatching(/^(\\b)?([abAB1-]|\\\.|\\\/){1,9}(\\b)?$/);

test.each(["link", "email"])(
  "the index never changes the verdict of a plain loop over %s rules",
  (kind) => {
    const outcomes = { hits: 0, misses: 0 };
    const lists = fc.array(fc.oneof(rules, plainRules), { minLength: 1, maxLength: 8 });
    const property = fc.property(
      lists,
      fc.array(links, { minLength: 25, maxLength: 25 }),
      (lines, texts) => {
        const list = readList(lines.join("\n"), kind).rules;
        const indexed = RuleSet.of("test", kind, list);
        const programs = list.map(({ text, line }) => ({
          line,
          program: compilePattern(parseRule(text)),
        }));
        for (const text of texts) {
          const subject = { text: toByteString(text), from: 0, hostEnd: -1 };
          const expected = plainLoop(programs, kind, subject);
          const found = indexed.first(subject, untimed(), true);
          expect(found).toEqual(expected && { ...expected, rule: found?.rule });
          outcomes[expected ? "hits" : "misses"]++;
        }
      },
    );
    fc.assert(property, { seed: 3, numRuns: 300 });
    expect(Math.min(outcomes.hits, outcomes.misses)).toBeGreaterThan(1000);
  },
);

test("of ten thousand rules, only the one with the link's literal is a candidate", () => {
  const list = Array.from({ length: 10_000 }, (_, n) => `\\bshop-${n}x\\.(com|net)\\b`).join("\n");
  const index = new RuleIndex(buildIndex(readList(list, "link").rules));
  expect(index.candidates("https://www.SHOP-77x.net/shop-78x.org", untimed())).toEqual([77]);
});

test("an index loads from any offset of a buffer", () => {
  const stored = Buffer.concat([Buffer.of(0), buildIndex(readList("spam\\.test", "link").rules)]);
  expect(new RuleIndex(stored.subarray(1)).candidates("//spam.test", untimed())).toEqual([0]);
});
