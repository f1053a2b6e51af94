import { build } from "esbuild";
import { expect, test } from "vitest";
import { createLinkFilter } from "../../../src/defences/links/index.ts";

const SPAM = String.raw`\bspam\.test\b`;

test("gives a result for each URL, in order, with the rule that blocks it", () => {
  const filter = createLinkFilter({ blacklist: `# ours\r\n${SPAM}`, whitelist: "spam\\.test/ok" });
  const urls = ["http://u@spam.test", "http://spam.test/ok", "", "http://u@spam.test"];
  expect(filter.check(urls)).toStrictEqual([
    { url: urls[0], blocked: true, rule: SPAM },
    { url: urls[1], blocked: false },
    { url: "", blocked: false },
    { url: urls[0], blocked: true, rule: SPAM },
  ]);
  const [lenient] = createLinkFilter({ blacklist: SPAM, matching: "mediawiki" }).check(urls);
  expect(lenient.blocked).toBe(false);
});

test("a link that cannot be checked in time is blocked, however many there are", () => {
  const filter = createLinkFilter({ blacklist: "(?<n>a+)+\\k<n>\\d" });
  const urls = Array.from({ length: 600 }, (_, n) => `http://${"a".repeat(60)}.test/${n}`);
  expect(filter.check(urls)).toMatchObject(
    urls.map((url) => ({ url, blocked: true, unchecked: true })),
  );
});

test("faulty lines are named, and the others stay in force", () => {
  const filter = createLinkFilter({ blacklist: `(\n${SPAM}`, whitelist: ".*" });
  expect(filter.problems).toMatchObject([
    { list: "blacklist", line: 1 },
    { list: "whitelist", line: 1 },
  ]);
  expect(filter.check(["http://spam.test"])[0].blocked).toBe(true);
});

test("a wrong argument is named", () => {
  expect(() => createLinkFilter({ blacklist: Buffer.from(SPAM) })).toThrow(/^blacklist must/);
  expect(() => createLinkFilter({ blacklist: SPAM, matching: "loose" })).toThrow(/^matching must/);
  expect(() => createLinkFilter({ blacklist: SPAM }).check("http://spam.test")).toThrow(/array/);
});

test("it loads nothing of the wiki", async () => {
  const { metafile } = await build({
    entryPoints: [new URL("../../../src/defences/links/index.ts", import.meta.url).pathname],
    bundle: true,
    write: false,
    metafile: true,
  });
  const allowed = /\/links\/(?!stored\/)|^src\/core\/|node_modules\/punycode/;
  expect(Object.keys(metafile.inputs).filter((path) => !allowed.test(path))).toEqual([]);
});
