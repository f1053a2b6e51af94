import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../../src/settings/schema.ts";
import { assessEdit } from "../../../src/defences/vandal/assess.ts";

function scoreEdits(lines, args = []) {
  const input = lines.map(
    (line) => `${typeof line === "string" ? line : JSON.stringify(line)}\r\n`,
  );
  const run = spawnSync(process.execPath, ["src/cli/main.ts", "score-edits", ...args], {
    input: input.join(""),
    encoding: "utf8",
  });
  const output = run.stdout.split("\n").slice(0, -1);
  return { ...run, rows: output.map((line) => line && JSON.parse(line)) };
}

const row = (id, fields) => ({
  id,
  added: "",
  removed: "",
  comment: "",
  anonymous: true,
  ...fields,
});

test("it gives the save pipeline's verdict, with or without sizes", () => {
  const added = "The hall seats sixty.";
  const { rows, status } = scoreEdits([
    row("same", { added, oldSize: 6, newSize: 28 }),
    row(2, { added, label: "ignored" }),
    row("rude", { added: "fuck this" }),
    row("blanked", { removed: added, oldSize: 21, newSize: 0 }),
    row("blanked, by the old size", { removed: added, oldSize: 21 }),
    row("deleted", {
      removed: added,
      oldSize: 21,
      newSize: 0,
      anonymous: false,
      comment: "Unused",
    }),
  ]);
  const change = { before: "# Hall", after: `# Hall\n${added}`, summary: "", anonymous: true };
  expect(rows[0]).toEqual({ id: "same", ...assessEdit(DEFAULT_SETTINGS.vandal, change) });
  expect(rows[1].id).toBe(2);
  expect(rows.map(({ hold }) => hold)).toEqual([false, false, true, true, true, false]);
  expect(status).toBe(0);
});

test("a bad line gets an error in its place, and the lines after it are scored", () => {
  const { rows, status, stderr } = scoreEdits([
    "{oops",
    "",
    "[]",
    row("b", { added: 5 }),
    row("c"),
  ]);
  expect(rows).toMatchObject([
    { id: null, error: expect.stringContaining("not JSON") },
    "",
    { id: null, error: "must be a JSON object" },
    { id: "b", error: "added must be a string" },
    { id: "c", hold: false },
  ]);
  expect(stderr).toMatch(/^hedgerow: line 1: not JSON.* \(and 2 more\)\n$/);
  expect(status).toBe(2);
});

test("an argument is wrong usage", () => {
  expect(scoreEdits([], ["edits.jsonl"]).status).toBe(2);
});

test("with --learn, a verdict changes later scores only, and labels are ignored", () => {
  const added = "The frost dates are in [the county table](https://frost-tables.net/dates/north).";
  const edit = (id, more) => row(id, { added, time: id, page: "Frost", editor: null, ...more });
  const { rows } = scoreEdits(
    [
      edit(1, { label: "bad" }),
      edit(2),
      { id: 1, time: 3, verdict: "bad" },
      edit(4),
      { id: 9, time: 5, verdict: "bad" },
      { id: 1, time: 6, verdict: "spam" },
    ],
    ["--learn"],
  );
  expect(rows).toMatchObject([
    { id: 1, hold: false },
    { id: 2, probability: rows[0].probability },
    { id: 1, learned: true },
    { id: 4, hold: true },
    { id: 9, error: "no earlier edit has this id" },
    { id: 1, error: 'verdict must be "good" or "bad"' },
  ]);
});
