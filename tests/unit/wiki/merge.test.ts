import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diffTexts } from "../../../src/wiki/diff.ts";
import { findEdits } from "../../../src/wiki/edits.ts";
import { mergeText } from "../../../src/wiki/merge.ts";

const RUNS = { seed: 11, numRuns: 400 };
const list = (item, maxLength) => fc.array(item, { maxLength, size: "max" });
const lines = list(fc.oneof(fc.constantFrom("", "a", "b c"), fc.nat(300).map(String)), 150);
const texts = lines.map((some) => some.join("\n"));

test("the edits found turn one list into the other, however little effort is left", () => {
  const property = fc.property(
    lines,
    lines,
    fc.constantFrom(0, 500, 1e7),
    (before, after, steps) => {
      const rebuilt = [...before];
      for (const { start, end, newStart, newEnd } of findEdits(before, after, {
        steps,
      }).reverse()) {
        rebuilt.splice(start, end - start, ...after.slice(newStart, newEnd));
      }
      expect(rebuilt).toEqual(after);
    },
  );
  fc.assert(property, RUNS);
});

describe("a merge", () => {
  test.each([
    ["separate paragraphs", "a\n\nb\n", "A\n\nb\n", "a\n\nB\n", "A\n\nB\n"],
    ["neighbouring lines", "a\nb", "A\nb", "a\nB", "A\nB"],
    ["a changed last line and an added one", "a", "A", "a\n\nb", "A\n\nb"],
    ["a shared change and one more", "a\n\nb", "A\n\nB", "A\n\nb", "A\n\nB"],
    [
      "a form's line ends into a CRLF page",
      "a\r\nb\r\nc\r\n",
      "a\nx\nb\nc\n",
      "a\r\nb\r\nC\r\n",
      "a\r\nx\r\nb\r\nC\r\n",
    ],
    ["mixed line ends", "a\r\nb\nc\nd", "a\nb\nc\nD", "a\r\nB\nc\nd", "a\r\nB\nc\nD"],
  ])("takes in %s", (_name, base, mine, theirs, merged) => {
    expect(mergeText(base, mine, theirs)).toBe(merged);
  });

  test.each([
    ["one line changed two ways", "a", "b", "c"],
    ["a change to a removed line", "a\nb\nc", "a\nB\nc", "a\nc"],
    ["two additions at one place", "a\n", "a\nb\n", "a\nc\n"],
    ["an addition within a removed part", "a\nb\nc\nd", "a\nb\nx\nc\nd", "a\nd"],
    ["an addition that was made and then built on", "a\nb", "a\nx\nb", "a\nx\nB"],
    ["two pages made at once", "", "a", "b"],
  ])("finds a conflict in %s", (_name, base, mine, theirs) => {
    expect(mergeText(base, mine, theirs)).toBeNull();
  });

  test("of the same change, in either kind of line end, changes nothing", () => {
    const property = fc.property(texts, texts, (base, changed) => {
      const theirs = changed.replaceAll("\n", "\r\n");
      fc.pre(theirs !== base);
      expect(mergeText(base, changed, theirs)).toBe(theirs);
    });
    fc.assert(property, RUNS);
  });

  test("keeps both editors' changes to different paragraphs", () => {
    const paragraph = fc.record({
      by: fc.constantFrom("nobody", "nobody", "me", "them", "both"),
      to: fc.constantFrom([], ["new"], ["new", "", "more"], ["old", "more"]),
    });
    const property = fc.property(
      list(paragraph, 100),
      fc.constantFrom("\n", "\r\n"),
      (paragraphs, end) => {
        const after = (...editors) =>
          paragraphs
            .flatMap(({ by, to }, n) => [
              `# ${n}`,
              ...(editors.includes(by) ? to : ["old"]).map((word) => word && `${word} ${n}`),
              "",
            ])
            .join(end);
        expect(mergeText(after(), after("me", "both"), after("them", "both"))).toBe(
          after("me", "them", "both"),
        );
      },
    );
    fc.assert(property, RUNS);
  });

  test("loses no new line, and does not depend on who saved first", () => {
    const change = list(fc.tuple(fc.nat(20), fc.nat(2), fc.nat(2)), 3);
    const base = list(fc.constantFrom("", "a", "b", "c"), 20);
    const edit = (original, changes, mark) =>
      changes
        .reduce(
          (all, [at, removed, added], n) =>
            all.toSpliced(at, removed, ...[`${mark}${n}`, `${mark}${n}+`].slice(0, added)),
          original,
        )
        .join("\n");
    const property = fc.property(base, change, change, (original, my, their) => {
      const [mine, theirs] = [edit(original, my, "M"), edit(original, their, "T")];
      const merged = mergeText(original.join("\n"), mine, theirs);
      expect(mergeText(original.join("\n"), theirs, mine)).toBe(merged);
      if (merged === null) return;
      expect(merged.match(/M.*/g)).toEqual(mine.match(/M.*/g));
      expect(merged.match(/T.*/g)).toEqual(theirs.match(/T.*/g));
    });
    fc.assert(property, { ...RUNS, numRuns: 3000 });
  });
});

describe("a diff", () => {
  const SIGNS = { same: " ", removed: "-", added: "+" };
  const show = (before, after) =>
    diffTexts(before, after).hunks.map((hunk) =>
      hunk.lines.map(
        ({ kind, parts }) =>
          SIGNS[kind] + parts.map(({ text, changed }) => (changed ? `[${text}]` : text)).join(""),
      ),
    );

  test("marks the words that changed, and characters in Chinese", () => {
    expect(show("the red old fox\n", "the big new fox\n")).toEqual([
      ["-the [red old] fox", "+the [big new] fox"],
    ]);
    expect(show("我爱北京👍🏽", "我爱南京👍🏿")).toEqual([["-我爱[北]京[👍🏽]", "+我爱[南]京[👍🏿]"]]);
  });

  test("shows three lines round each change, and no change of line ends", () => {
    const before = "abcdefghijkl".split("").join("\n");
    expect(show(before, before.replace("a", "A").replace("\nl", ""))).toEqual([
      ["-[a]", "+[A]", " b", " c", " d"],
      [" i", " j", " k", "-l"],
    ]);
    expect(show(before, before.replaceAll("\n", "\r\n"))).toEqual([]);
  });

  test("gives each line whole, under its number on each side", () => {
    const wild = list(fc.string({ unit: "grapheme", maxLength: 6 }), 8).map((some) =>
      some.join("\n"),
    );
    const property = fc.property(fc.oneof(texts, wild), fc.oneof(texts, wild), (before, after) => {
      const [old, current] = [before.split("\n"), after.split("\n")];
      for (const line of diffTexts(before, after).hunks.flatMap((hunk) => hunk.lines)) {
        const text = line.parts.map((part) => part.text).join("");
        if (line.kind !== "added") expect(old[line.before - 1]).toBe(text);
        if (line.kind !== "removed") expect(current[line.after - 1]).toBe(text);
      }
    });
    fc.assert(property, { ...RUNS, numRuns: 150 });
  });

  test("that is very long is cut off, and still counts every line", () => {
    const diff = diffTexts("", "a\n".repeat(6000));
    expect(diff).toMatchObject({ added: 6000, removed: 0, truncated: true });
    expect(diff.hunks[0].lines).toHaveLength(5000);
  });
});
