import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CHROME, CHROME_AGENT, CURL, GPTBOT } from "../../support/clients.ts";

function score(lines, ...args) {
  const input = lines.map((line) => (typeof line === "string" ? line : JSON.stringify(line)));
  const command = ["src/cli/main.ts", "score-requests", ...args];
  const { stdout, stderr, status } = spawnSync(process.execPath, command, {
    input: `\uFEFF${input.join("\r\n")}\r\n`,
    encoding: "utf8",
  });
  const results = stdout.split("\n").filter(Boolean).map(JSON.parse);
  return { results, verdicts: results.map(({ verdict }) => verdict), stderr, status };
}

const logLine = (path, referer, userAgent = CHROME_AGENT) =>
  `2001:db8::1 - - [01/Jan/2030:00:00:00 +0000] "GET ${path} HTTP/1.1" 200 12 "${referer}" "${userAgent}"`;

function settingsFile(text) {
  const folder = mkdtempSync(join(tmpdir(), "hedgerow-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "settings.json"), text);
  return join(folder, "settings.json");
}

test("scores JSON lines with headers as an object or as pairs, and log lines", () => {
  const { results, verdicts, status } = score([
    { method: "GET", path: "/wiki/Home", headers: GPTBOT },
    { method: "GET", path: "/history/Home", headers: Object.entries(CHROME) },
    { path: "/wiki/Home", headers: { "User-Agent": "Браузер/1 (X11; 日本)" } },
    logLine("/history/Home", "https://wiki.example/wiki/Home"),
    `wiki.example:443 ${logLine("/history/Home", "https://search.example/")} 0.012`,
    logLine("/wiki/M\\xC3\\xBCnchen", "-", String.raw`\"GPTBot\"/1.2`),
    String.raw`192.0.2.1 - - [01/Jan/2030:00:00:00 +0000] "\x16\x03\x01" 400 0 "-" "-"`,
  ]);
  expect(verdicts.join(" ")).toBe("block challenge allow allow challenge block block");
  expect(results[1]).toMatchObject({ score: 0.36, rules: ["ExpensiveActions", "ColdLink"] });
  expect(status).toBe(0);
});

test("--preset blockai does not hold headers that a log leaves out against a client", () => {
  const lines = [{ path: "/wiki/Home", headers: CURL }, logLine("/wiki/Home", "-")];
  expect(score(lines, "--preset", "blockai").verdicts).toEqual(["block", "allow"]);
});

test("--settings and --host try an owner's settings on their own log", () => {
  const file = settingsFile('{"gate":{"blockBelow":0.5}}');
  const lines = ["wiki.example", "other.example"].map((host) =>
    logLine("/edit/Home", `https://${host}/wiki/Home`),
  );
  const { verdicts } = score(lines, "--settings", file, "--host", "wiki.example");
  expect(verdicts).toEqual(["allow", "block"]);
});

test("a bad line gets an error in its place, and the rest are scored", () => {
  const { results, stderr, status } = score(["{", "", { method: "GET" }, "text", { path: "/" }]);
  expect(results.map(({ line, verdict }) => line ?? verdict)).toEqual([1, 2, 3, 4, "allow"]);
  expect([status, stderr]).toEqual([2, "hedgerow: line 1: not valid JSON (and 2 more)\n"]);
});

test("wrong usage and bad settings exit 2 with one line", () => {
  const badSettings = ["--settings", settingsFile('{"gate":{"blockBelow":2}}')];
  expect(score([], ...badSettings)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^[^\n]*gate\.blockBelow: Use a number from 0 to 1\.\n$/),
  });
  expect(score([], "--preset", "other").status).toBe(2);
});
