import { readFileSync } from "node:fs";
import { beforeEach, expect, test } from "vitest";
import { decodeText } from "../../../src/core/decode-text.ts";
import { lintList } from "../../../src/defences/links/lint.ts";
import { matchLinks } from "../../../src/defences/links/matcher.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../../support/corpus.ts";
import { linkLists, overloaded, verdictOf } from "../../support/link-lists.ts";

const META = "meta-spam-blacklist-2010-08";
const read = (name) => decodeText(readFileSync(corpusFile(name)));
const lines = (name) => read(name).trimEnd().split("\n");
const list = (name) => read(`lists/${name}.txt`);
const edgeCases = () => lines("verdicts/link-edge-cases.jsonl").map((line) => JSON.parse(line));

beforeEach(({ skip }) => skip(!hasCorpus, NO_CORPUS));

test.each([
  ["meta", [META], null],
  [
    "meta-whitelist",
    [META, "bgwiki-spam-blacklist-2023", "zhwiki-blacklist-excerpt"],
    "combined-whitelist",
  ],
  ["thirdparty", ["moin-badcontent", "smokedetector-websites-2018"], null],
])(
  "MediaWiki's verdicts in %s are ours, and strict matching blocks all that it blocks",
  (name, blacklists, whitelist) => {
    const strict = linkLists(blacklists.map(list), { whitelist: whitelist ? list(whitelist) : "" });
    const mediawiki = { ...strict, matching: "mediawiki" };
    const rows = lines(`verdicts/${name}.tsv`).map((row) => row.split("\t"));
    expect(rows).toHaveLength(12_000);
    expect(rows.filter(([url, verdict]) => verdictOf(mediawiki, url) !== verdict)).toEqual([]);
    expect(
      rows.filter(([url, verdict]) => verdict === "blocked" && verdictOf(strict, url) !== verdict),
    ).toEqual([]);
  },
);

test("every edge case that is no accident has MediaWiki's matches and bad lines", () => {
  for (const { name, blacklist, whitelist, links, matches, badLines } of edgeCases().filter(
    (row) => !row.accident,
  )) {
    const hits = matchLinks(linkLists(blacklist, { whitelist, matching: "mediawiki" }), links);
    expect([...new Set(hits.map(({ match }) => match))], name).toEqual(matches);
    expect(
      lintList("spam-blacklist", blacklist).errors.map(({ text }) => text),
      name,
    ).toEqual(badLines);
  }
});

test("no accident is reproduced, unless its rule is reported", () => {
  const reproduced = edgeCases().filter(({ accident, blacklist, whitelist, links, verdict }) => {
    const lists = linkLists(blacklist, { whitelist, matching: "mediawiki" });
    return (
      accident &&
      verdictOf(lists, ...links) === verdict &&
      lintList("spam-blacklist", blacklist).errors.length === 0
    );
  });
  expect(reproduced.map(({ name }) => name)).toEqual([]);
});

test("strict matching blocks at most 5 more of the real URLs, and passes 5,000 at once", () => {
  const urls = [...lines("urls/wikipedia.txt"), ...lines("urls/curated.txt")];
  const strict = linkLists(list(META));
  const blockedBy = (lists) => urls.filter((url) => verdictOf(lists, url) === "blocked");
  const blocked = blockedBy(strict);
  expect(
    blocked.length - blockedBy({ ...strict, matching: "mediawiki" }).length,
  ).toBeLessThanOrEqual(5);
  const clean = urls.filter((url) => !blocked.includes(url)).slice(0, 5000);
  expect(matchLinks(strict, clean, overloaded())).toEqual([]);
});

test.each([
  ["spam-blacklist", META, 12_048],
  ["spam-blacklist", "moin-badcontent", 4444],
  ["spam-blacklist", "smokedetector-websites-2018", 2259],
  ["spam-blacklist", "bgwiki-spam-blacklist-2023", 46],
  ["spam-blacklist", "zhwiki-blacklist-excerpt", 31],
  ["spam-whitelist", "combined-whitelist", 29],
  ["text-blacklist", "moin-badcontent", 4444],
  ["email-blacklist", "disposable-email-domains", 8335],
])("the %s accepts %s as it is", (name, file, rules) => {
  expect(lintList(name, list(file))).toMatchObject({ errors: [], rules });
});
