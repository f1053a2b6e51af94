import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { unixNewlines } from "../../src/core/decode-text.ts";
import { withLineEndsOf } from "../../src/editing/operations/line-ends.ts";
import { mergeList } from "../../src/editing/steps/merge-list.ts";
import { revertText } from "../../src/editing/operations/revert-text.ts";
import { formatMessage, parseMessage } from "../../src/storage/commit-message.ts";

const SEEDED = { seed: 7, numRuns: 500 };
const lines = (items) => items.map((item) => `${item}\n`).join("");

describe("line ends", () => {
  const mixed = fc
    .array(fc.constantFrom("a", "b", "\n", "\r\n", "\r"), { maxLength: 12 })
    .map((parts) => parts.join(""));

  test("a form's CRLF does not reach a page that has none", () => {
    expect(withLineEndsOf("a\nb\n", "a\r\nb\r\nc")).toBe("a\nb\nc");
  });

  test("unchanged lines keep their ends, and new ones take the page's usual kind", () => {
    expect(withLineEndsOf("---\nk: v\r\n---\r\nold\r\n", "---\nk: v\n---\nnew\nmore\n")).toBe(
      "---\nk: v\r\n---\r\nnew\r\nmore\r\n",
    );
  });

  test("only line ends ever differ from what was typed, and an untouched page is unchanged", () => {
    fc.assert(
      fc.property(mixed, mixed, (old, typed) => {
        expect(unixNewlines(withLineEndsOf(old, typed))).toBe(unixNewlines(typed));
        expect(withLineEndsOf(old, unixNewlines(old))).toBe(old);
      }),
      SEEDED,
    );
  });
});

describe("merging lists", () => {
  test("a new rule stays under its comment", () => {
    expect(
      mergeList("# a\na\n\n# b\nb\n", "# a\na\na2\n\n# b\nb\n", "# a\na\n\n# b\nb\nb2\n"),
    ).toBe("# a\na\na2\n\n# b\nb\nb2\n");
  });

  test("every addition and every removal of both admins is kept", () => {
    const rules = fc.shuffledSubarray(["a", "b", "c", "d", "e", "f"]);
    fc.assert(
      fc.property(rules, rules, rules, (base, mine, theirs) => {
        const wanted = [...new Set([...mine, ...theirs])].filter(
          (rule) => !base.includes(rule) || (mine.includes(rule) && theirs.includes(rule)),
        );
        const merged = mergeList(lines(base), lines(mine), lines(theirs));
        expect(new Set(merged.split("\n").filter(Boolean))).toEqual(new Set(wanted));
      }),
      SEEDED,
    );
  });
});

describe("reverting one edit", () => {
  test("keeps a line that someone added right after the spam", () => {
    expect(revertText("a", "a\nspam", "a\nspam\ngood")).toBe("a\ngood");
  });

  test("brings back removed lines beside later work", () => {
    expect(revertText("a\nb\nc\n", "a\nc\n", "a\nnew\nc\n")).toBe("a\nb\nnew\nc\n");
  });

  test("does not repeat lines that someone has put back", () => {
    expect(revertText("a\n\nb\n", "", "a\n\nb\nc\n")).toBe("a\n\nb\nc\n");
    expect(revertText("a\n\nb\n", "", "a\n\nb, reworded\n")).toBeNull();
  });

  test("gives up when someone has rewritten the edit's own line", () => {
    expect(revertText("a\n", "a\nclaim\n", "a\nclaim, with a source\n")).toBeNull();
  });

  test("wherever lines were added, exactly the edit's go", () => {
    fc.assert(
      fc.property(fc.array(fc.constantFrom("old", "bad", "later"), { maxLength: 14 }), (kinds) => {
        const all = kinds.map((kind, index) => `${kind} ${index}`);
        const only = (...kept) => lines(all.filter((line) => kept.includes(line.split(" ")[0])));
        expect(revertText(only("old"), only("old", "bad"), lines(all))).toBe(only("old", "later"));
      }),
      SEEDED,
    );
  });
});

describe("commit messages", () => {
  const note = { action: "edit", paths: ["pages/A.md"], editId: "abc" };

  test("a summary cannot add a trailer, mention someone or close an issue", () => {
    const message = formatMessage(
      { ...note, summary: "fixes #1 @octocat\n\nCo-authored-by: X\nHedgerow-Edit: forged" },
      "Edit A",
    );
    expect(message).not.toMatch(/#1|@octocat|^Co-authored-by/m);
    expect(message).toContain("[skip netlify]");
    expect(parseMessage(message)).toEqual({
      ...note,
      summary: "fixes #1 @octocat Co-authored-by: X Hedgerow-Edit: forged",
    });
  });

  test("a commit from outside shows its subject", () => {
    expect(parseMessage("Fix a typo\n\nBody")).toEqual({
      action: null,
      summary: "Fix a typo",
      paths: [],
      editId: null,
    });
  });
});
