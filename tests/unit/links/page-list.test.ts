import { expect, test } from "vitest";
import { ruleLines } from "../../../src/defences/links/list.ts";
import { listOnPage } from "../../../src/editing/lists/page-list.ts";

test.for([
  ["prose around a block", "Notes\n\n```text\nspam\n```\n\nArchive\n", ["4 spam"]],
  ["two blocks", "```\r\nspam\r\n```\r\nOld\r\n~~~\r\nscam\r\n~~~", ["2 spam", "6 scam"]],
  ["no block", "---\ntitle: Bad\n---\nspam\n---\nscam", ["4 spam", "6 scam"]],
  ["a block left open", "```\nspam", ["2 spam"]],
] as const)("the rules of a page with %s", ([, page, expected]) => {
  expect(ruleLines(listOnPage(page)).map(({ line, text }) => `${line} ${text}`)).toEqual(expected);
});
