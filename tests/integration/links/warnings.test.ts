import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { decodeFile } from "../../../src/core/decode-text.ts";
import { reportOnList } from "../../../src/defences/links/list-report.ts";
import { isWellKnownSite } from "../../../src/core/well-known-sites.ts";
import { guessedEncodings } from "../../../src/storage/guessed-encodings.ts";
import { loadSettings } from "../../../src/storage/settings-store.ts";
import { callApi, testBackend } from "../../support/backend.ts";
import { encodeAs } from "../../support/legacy-text.ts";

const r = String.raw;
const PATH = "/api/lists/spam-blacklist";
const folder = mkdtempSync(join(tmpdir(), "hedgerow-warnings-"));
afterAll(() => rmSync(folder, { recursive: true }));

const put = async (wiki, body) => (await callApi(wiki, "PUT", PATH, { body, admin: true })).body;
const run = (args, input) =>
  spawnSync(process.execPath, ["src/cli/main.ts", ...args], { input, encoding: "utf8" });

test.each([
  [r`t\.co`, "microsoft.com"],
  [r`\.org\b`, "wikipedia.org"],
  ["tube", "youtube.com"],
  [r`x\.com`, "dropbox.com"],
])("%s draws a warning that names %s", (rule, site) => {
  expect(reportOnList("spam-blacklist", rule).warnings).toMatchObject([
    { line: 1, message: expect.stringContaining(site) },
  ]);
  expect(reportOnList("spam-whitelist", rule).warnings).toEqual([]);
});

test("a narrow rule draws no warning", () => {
  const rules = [r`\bt\.co\b`, r`youtube\.com/watch\?v=abc`, r`\bpills\.blogspot\.com`];
  expect(reportOnList("spam-blacklist", rules.join("\n")).warnings).toEqual([]);
});

test("a well-known site's own hosts are well known, but not its tenants or look-alikes", () => {
  const known = ["de.wikipedia.org", "WWW.GitHub.com.", "medium.com"];
  const others = ["pills.blogspot.com", "notgithub.com", "github.com.spam.test", "bit.ly"];
  expect([...known, ...others].filter(isWellKnownSite)).toEqual(known);
});

test("a list that loses most of its rules says how many, and why", async () => {
  const wiki = await testBackend();
  const rules = Array.from({ length: 12 }, (_, index) => r`spam${index}\.test`);
  const after = async (body) => {
    await put(wiki, rules.join("\n"));
    return (await put(wiki, body)).warnings.map(({ message }) => message).join(" ");
  };
  expect(await after(rules.join(""))).toMatch(/drops 12 of .*--data-binary/);
  expect(await after(`# ours${rules.join("")}`)).toMatch(/drops 12 of .*one comment/);
  expect(await after("")).toMatch(/drops 12 of .*empty/);
  expect(await after(rules.slice(3).join("\n"))).toBe("");
});

test("check-links gives the warnings that saving gives", async () => {
  const list = encodeAs("windows-1251", "0.0.0.0 spam.test\nt\\.co\nказино\\.рф\nb\\.test\u00a0\n");
  const { warnings } = await put(await testBackend(), list);
  expect(warnings.map(({ line }) => line)).toEqual([3, 2, 1, 4]);
  writeFileSync(join(folder, "list.txt"), list);
  const args = ["check-links", "--blacklist", join(folder, "list.txt")];
  const { stdout, stderr } = run(args, "http://казино.рф/\n");
  expect(stdout).toContain("blocked");
  expect(stderr).toContain("Windows-1251");
  for (const { line, message } of warnings)
    expect(stderr).toContain(`:${line}: warning. ${message}`);
});

test.each([
  ["GBK", "池塘百科"],
  ["Big5", "我們的百科"],
  ["Shift_JIS", "みんなの百科"],
  ["EUC-KR", "우리 위키"],
  ["Windows-1251", "Наша вики"],
  ["KOI8-R", "Наша энциклопедия"],
  ["Windows-1252", "Artigo 1.º da edição"],
])("%s is read rightly, and named", (encoding, words) => {
  const text = `{\n"name": "${words}"}`;
  expect(decodeFile(encodeAs(encoding, text))).toMatchObject({
    text,
    guess: { encoding, line: 2 },
  });
});

test("settings in GBK are in force, and admins are told of the guess", async () => {
  const settings = encodeAs("gbk", JSON.stringify({ site: { name: "池塘百科" } }));
  const wiki = await testBackend({ files: { "settings.json": settings } });
  expect((await loadSettings(wiki)).site.name).toBe("池塘百科");
  expect(await guessedEncodings(wiki)).toEqual([expect.stringMatching(/^settings.json.*GBK/)]);
});

test("settings sent to the API in GBK are refused with the encoding's name", async () => {
  const body = encodeAs("gbk", JSON.stringify({ site: { name: "池塘百科" } }));
  const reply = await callApi(await testBackend(), "PATCH", "/api/settings", { body, admin: true });
  expect([reply.status, reply.body.error.message]).toEqual([400, expect.stringContaining("GBK")]);
});

test("score-edits reads Windows-1251 as it reads UTF-8, and says so", () => {
  const line = `${JSON.stringify({ id: "правка", added: "Лучшее казино", removed: "" })}\n`;
  const { stdout, stderr } = run(["score-edits"], encodeAs("windows-1251", line));
  expect(stdout).toBe(run(["score-edits"], line).stdout);
  expect(stderr).toContain("Windows-1251");
});

test.each(["email-blacklist", "email-whitelist"])("only admins read %s", async (name) => {
  const wiki = await testBackend({ files: { [`lists/${name}.txt`]: "ann@mail\\.test\n" } });
  const read = (admin) => callApi(wiki, "GET", `/api/lists/${name}`, { admin });
  expect([(await read(false)).status, (await read(true)).status]).toEqual([401, 200]);
});
