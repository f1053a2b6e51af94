import { posix } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/core/decode-text.ts";
import { pagePath, titleOfPath } from "../../src/core/paths.ts";
import { encodeTitle, fold, parseTitle, titleFromUrl } from "../../src/core/title.ts";
import { isWritablePath } from "../../src/storage/repository-path.ts";

describe("titles", () => {
  test.each([
    "Home",
    "München",
    "한글",
    "C++",
    "C#",
    "a/b/c",
    "100%",
    "What? (really)",
    "🌿  two spaces",
    ".NET",
    "x.md",
    "-rf",
  ])("%s is kept as typed", (title) => expect(titleFromUrl(encodeTitle(title))).toBe(title));

  test.each([
    "",
    " ",
    "/",
    "a/",
    "/a",
    "a//b",
    "..",
    "../x",
    "a/./b",
    "a\\b",
    "a\nb",
    "a\0",
    ".git/config",
    "a/.GIT/b",
    ".g\u200cit/x",
    "git~1/x",
    " a",
    "a\u202eb",
    "a.md/b",
    "Special:Random",
    "x".repeat(241),
    "a/".repeat(12) + "a",
  ])("%j is refused", (title) =>
    expect(parseTitle(title)).toMatchObject({ code: "invalid-title" }),
  );

  test("broken percent-encoding is refused", () => {
    expect(titleFromUrl("%E0%A4%A")).toMatchObject({ code: "invalid-title" });
  });

  test("case, underscores and hyphens do not tell pages apart, but other marks do", () => {
    expect(new Set(["Aa Bb", "aa_bb", "AA-BB"].map(fold)).size).toBe(1);
    expect(new Set(["C", "C++", "C#", "C--"].map(fold)).size).toBe(4);
  });

  test("no title names a file outside the pages folder, or one that git refuses", () => {
    const piece = fc.oneof(
      fc.constantFrom("..", ".", "/", "\\", ".git", "%2e", " ", ":", "a", "~1"),
      fc.string({ unit: "binary", maxLength: 3 }),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
        const title = parseTitle(pieces.join(""));
        if (typeof title !== "string") return;
        const path = pagePath("pages", title);
        expect(posix.normalize(path)).toBe(path);
        expect(isWritablePath(path)).toBe(true);
        expect(titleOfPath("pages", path)).toBe(title);
      }),
      { seed: 1, numRuns: 3000 },
    );
  });
});

test("a file reads the same in each encoding that an editor may save it in", () => {
  const text = "café “spam” €5\n";
  const utf16 = Buffer.from(text, "utf16le");
  const forms = [
    Buffer.from(`\ufeff${text}`),
    utf16,
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    Buffer.from("caf\xe9 \x93spam\x94 \x805\n", "latin1"),
  ];
  expect(forms.map(decodeText)).toEqual(forms.map(() => text));
});
