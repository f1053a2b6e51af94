import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "hedgerow-check-links-"));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(join(folder, "a.txt"), Buffer.from("\ufeff\\bspam\\.test\\b\r\n(\r\n", "utf16le"));
writeFileSync(join(folder, "b.txt"), Buffer.from("# old Mac\rcafé\\.test\r", "latin1"));
writeFileSync(join(folder, "white.txt"), "spam\\.test/good");

function checkLinks(args, input = "") {
  const command = [resolve("src/cli/main.ts"), "check-links", ...args.split(" ").filter(Boolean)];
  return spawnSync(process.execPath, command, { cwd: folder, input, encoding: "utf8" });
}

test("prints a line for each line, names left-out rules, and exits 1 when any is blocked", () => {
  const input = "http://u@spam.test\r\n\r\nhttp://spam.test/good\r\nhttp://café.test";
  const { stdout, stderr, status } = checkLinks(
    "--blacklist a.txt --blacklist b.txt --whitelist white.txt",
    input,
  );
  expect(stdout.split("\n")).toEqual([
    "http://u@spam.test\tblocked\tspam.test\ta.txt:1\t\\bspam\\.test\\b",
    "\tallowed",
    "http://spam.test/good\tallowed",
    "http://café.test\tblocked\tcafé.test\tb.txt:2\tcafé\\.test",
    "",
  ]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^a\.txt:2: .*never closed/)]);
});

test("--matching mediawiki gives MediaWiki's verdict, and exits 0 when all are allowed", () => {
  const { stdout, status } = checkLinks(
    "--blacklist a.txt --matching mediawiki",
    "http://u@spam.test\n",
  );
  expect([stdout, status]).toEqual(["http://u@spam.test\tallowed\n", 0]);
});

test("a rule that needs no text is left out, and one that is merely too wide is applied", () => {
  writeFileSync(join(folder, "wide.txt"), "spam|\n\\.[a-z]+$");
  const { stdout, stderr } = checkLinks(
    "--blacklist wide.txt --matching mediawiki",
    "http://a.test/x\nhttp://a.test",
  );
  expect(stdout.match(/allowed|blocked/g)).toEqual(["allowed", "blocked"]);
  expect(stderr).toMatch(/line 1 is left out.*\n.*line 2 is one a wiki refuses/);
});

test.each(["", "--blacklist absent.txt", "--blacklist a.txt --matching loose"])(
  "'%s' exits 2 with one line",
  (args) => {
    const { stdout, stderr, status } = checkLinks(args);
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringMatching(/^hedgerow: .+\n$/)]);
  },
);
