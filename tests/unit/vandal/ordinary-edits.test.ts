import { expect, test } from "vitest";
import { scoreEdit } from "../../../src/defences/vandal/index.ts";

const created = (after) => scoreEdit({ before: "", after, title: "Pond", anonymous: true });

test.each(["A new page.", "a", "Hello.", "Installed.", "Edit 17", "TODO", "HTML", "2024", "池塘"])(
  "a stranger's stub %j is published",
  (text) => expect(created(text).hold).toBe(false),
);

test.each([
  "test",
  "# ",
  "sdf",
  "aaa",
  "675685",
  "哈哈哈",
  "https://github.com/acme/tool.wiki.git",
])("a new page of %j is held as junk", (text) =>
  expect(created(text).reasons).toContain("Creates a page with next to nothing on it"),
);

const PAGE = "A pond is a small body of still water, with plants around its edge.\n".repeat(10);

test.each([
  [false, "Merged into Lake", "#REDIRECT [[Lake]]\n", false],
  [true, "Merged into Lake", "#REDIRECT [[Lake]]\n", true],
  [false, "", "#REDIRECT [[Lake]]\n", true],
  [false, "Merged into Lake", "Gone.\n", true],
])("anonymous %s, summary %j, a page cut to %j: held is %s", (anonymous, summary, after, hold) => {
  expect(scoreEdit({ before: PAGE, after, summary, anonymous }).hold).toBe(hold);
});

test("mending the markup of a spam link is published, but ranks above a typo beside it", () => {
  const before = `${PAGE}Teh [http://best-garden-deals.biz/ cheap ponds]\n`;
  const score = (line) => scoreEdit({ before, after: PAGE + line, anonymous: false });
  const mended = score("Teh [cheap ponds](http://best-garden-deals.biz/)\n");
  const typo = score("The [http://best-garden-deals.biz/ cheap ponds]\n");
  expect([mended.hold, typo.hold]).toEqual([false, false]);
  expect(mended.probability).toBeGreaterThan(2 * typo.probability);
});
