import fc from "fast-check";
import { expect, test } from "vitest";
import { unixNewlines } from "../../../src/core/decode-text.ts";
import { withLineEndsOf } from "../../../src/editing/operations/line-ends.ts";
import { readSection, replaceSection } from "../../../src/wiki/sections.ts";

const LINES =
  "# A|## B|### C ###| ## D|#|E|===|---|+++|a: 1|```|````js|~~~|    # code|> # quote|- # item|<div>|</div>|<!--|-->|$$|:::tip|:::|[^1]: note|[^1]|é\0||| ".split(
    "|",
  );
const pages = fc
  .tuple(
    fc.constantFrom("", "\ufeff"),
    fc.constantFrom("", "---\ntitle: T\n# comment\n---\n", "+++\r\na = 1\r\n+++\r\n"),
    fc.array(fc.tuple(fc.constantFrom(...LINES), fc.constantFrom("\n", "\n", "\r\n", "\r")), {
      maxLength: 25,
      size: "max",
    }),
    fc.constantFrom("", "## Last", "text"),
  )
  .map((parts) => parts.flat(2).join(""));

/** What the form and then a save do to the text that a browser sends. */
const save = (page, section, typed) =>
  withLineEndsOf(page, replaceSection(unixNewlines(page), section, unixNewlines(typed)));

test("saving any section unchanged leaves the page byte for byte", () => {
  fc.assert(
    fc.property(pages, (page) => {
      for (let section = 0, text; (text = readSection(page, section)) !== null; section++) {
        const sent = text.replace(/\r\n?|\n/g, "\r\n");
        expect(readSection(unixNewlines(page), section)).toBe(unixNewlines(sent));
        expect(save(page, section, sent)).toBe(page);
      }
    }),
    { seed: 18, numRuns: 400 },
  );
});

const PAGE =
  "---\n# no: 1\na: 1\n---\nLead\n\n## One\n```\n# code\n```\n> # Quoted\n\n### Under\nu\n\nTwo\n---\nt";

test("a section is its heading and all under it, and code and quotes start none", () => {
  expect([0, 1, 2, 3, 4].map((section) => readSection(PAGE, section))).toEqual([
    "---\n# no: 1\na: 1\n---\nLead\n\n",
    "## One\n```\n# code\n```\n> # Quoted\n\n### Under\nu\n\n",
    "### Under\nu\n\n",
    "Two\n---\nt",
    null,
  ]);
});

test.each([
  ["# A\r\na\r\n# B\r\n", 1, "# A\nnew", "# A\r\nnew\r\n# B\r\n"],
  ["# A\na\n# B\n", 1, "# A\n<div>\n", "# A\n<div>\n\n# B\n"],
  ["# A\nB\n===\n", 1, "# A\nnew\n", "# A\nnew\n\nB\n===\n"],
  ["\ufeff# A\n", 0, "Lead", "\ufeffLead\n\n# A\n"],
  ["# A\na\n\n# B\n", 1, "", "# B\n"],
])("a changed section of %j leaves the next heading a heading", (page, section, typed, saved) => {
  expect(save(page, section, typed)).toBe(saved);
});
