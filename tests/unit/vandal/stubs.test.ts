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
