import fc from "fast-check";
import { expect, test } from "vitest";
import { combineTexts } from "../../src/web/changes/combine.ts";

test("separate changes are both taken and an overlap is marked", () => {
  expect(combineTexts("a\nb\nc\nd\ne", "A\nb\nmine\nd\ne", "a\r\nb\r\ntheirs\r\nd\r\nE")).toBe(
    "A\nb\n<<<<<<< yours\nmine\n=======\ntheirs\n>>>>>>> theirs\nd\nE",
  );
});

test("the same change on both sides is taken once", () => {
  expect(combineTexts("a\nb", "a\nB", "a\nB")).toBe("a\nB");
});

test("two new pages with one title are shown whole", () => {
  expect(combineTexts("", "mine", "theirs")).toBe(
    "<<<<<<< yours\nmine\n=======\ntheirs\n>>>>>>> theirs",
  );
});

const texts = fc
  .array(fc.constantFrom("a", "b", "c", "d", ""), { maxLength: 12 })
  .map((lines) => lines.join("\n"));

test("a side that changed nothing leaves the other as it is", () => {
  fc.assert(
    fc.property(texts, texts, (base, changed) => {
      expect(combineTexts(base, changed, base)).toBe(changed);
      expect(combineTexts(base, base, changed)).toBe(changed);
    }),
    { seed: 1 },
  );
});

test("no line that either side added is lost", () => {
  const withLine = (text, line, at) => text.split("\n").toSpliced(at, 0, line).join("\n");
  fc.assert(
    fc.property(texts, texts, texts, fc.nat(12), fc.nat(12), (base, mine, theirs, here, there) => {
      const combined = combineTexts(
        base,
        withLine(mine, "MINE", here),
        withLine(theirs, "THEIRS", there),
      );
      expect(combined.match(/MINE|THEIRS/g).sort()).toEqual(["MINE", "THEIRS"]);
    }),
    { seed: 1 },
  );
});
