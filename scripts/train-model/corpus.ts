import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { getDomain } from "tldts";
import { editOfRow, originSchema, rowSchema } from "../../src/defences/vandal/edit-row.ts";
import type { ChangedLines } from "../../src/defences/vandal/edit.ts";

export const DATA_SETS = ["pan10", "cluebot", "ikiwiki"] as const;

/** Whole wikis, each in time order. The last three have no bad edits. */
export const WIKIS = [
  "emacswiki",
  "golang",
  "tails",
  "codepath",
  "ohmyzsh",
  "coffeescript",
  "de-openlab",
  "zh-csie",
] as const;

export interface Example {
  id: string;
  set: (typeof DATA_SETS)[number] | (typeof WIKIS)[number] | "written" | "written-prose";
  /** Cross-validation keeps the edits of a page together. */
  page: string;
  bad: boolean;
  edit: ChangedLines;
}

export interface WikiExample extends Example {
  /** Unix seconds. */
  time: number;
  /** For a bad edit, the seconds until it was undone, and its kind. */
  delay?: number;
  abuse?: "spam" | "junk" | "hijack";
}

const BLACKLISTS = [
  "meta-spam-blacklist-2010-08.txt",
  "moin-badcontent.txt",
  "smokedetector-websites-2018.txt",
];

export function corpusFolder(): string {
  const folder = process.env.HEDGEROW_CORPUS;
  if (folder && existsSync(join(folder, "edits"))) return folder;
  console.error("Set HEDGEROW_CORPUS to the folder that holds edits/, urls/ and lists/.");
  process.exit(2);
}

export function readRows<Row>(corpus: string, name: string, folder = "edits"): Row[] {
  const text = gunzipSync(readFileSync(join(corpus, folder, `${name}.jsonl.gz`))).toString();
  return text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line) as Row);
}

export function readExamples(corpus: string): Example[] {
  return DATA_SETS.flatMap((set) =>
    readRows<{ id: string; page: string; label: string }>(corpus, set).map((row) => ({
      id: row.id,
      set,
      page: row.page,
      bad: row.label !== "good",
      edit: editOfRow(rowSchema.parse(row)),
    })),
  );
}

export function readWiki(corpus: string, set: (typeof WIKIS)[number]): WikiExample[] {
  type Row = Omit<WikiExample, "set" | "bad" | "edit"> & { label: string };
  return readRows<Row>(corpus, set, "wiki-edits").map((row) => {
    const { id, page, time, delay, abuse } = row;
    const edit = editOfRow(rowSchema.parse(row), originSchema.parse(row));
    return { id, set, page, time, delay, abuse, bad: row.label !== "good", edit };
  });
}

function readLines(corpus: string, folder: string, names: string[]): string[] {
  return names.flatMap((name) => readFileSync(join(corpus, folder, name), "utf8").split(/\r?\n/));
}

export function domainOf(url: string): string | null {
  return getDomain(url, { allowPrivateDomains: true });
}

/** Links that people chose for Wikipedia's articles and for two curated lists. */
export function readGoodUrls(corpus: string): string[] {
  return readLines(corpus, "urls", ["wikipedia.txt", "curated.txt"]).filter(domainOf);
}

/** From the rules that name one plain domain. */
export function readSpamDomains(corpus: string): string[] {
  const names = readLines(corpus, "lists", BLACKLISTS)
    .map((rule) => rule.replace(/#.*|\\b|\\(?=[.-])/g, "").trim())
    .filter((rule) => /^[a-z\d.-]+$/i.test(rule));
  return [...new Set(names.flatMap((name) => domainOf(name.replace(/^[.-]+/, "")) ?? []))];
}
