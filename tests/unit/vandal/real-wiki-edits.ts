import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { corpusFile } from "../../support/corpus.ts";

const PER_PAGE = 6;

function realPages() {
  const folder = mkdtempSync(join(tmpdir(), "hedgerow-wiki-"));
  try {
    execFileSync("tar", ["-xzf", corpusFile("typescript-wiki.tar.gz"), "-C", folder]);
    const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".md"));
    return names.map((name) => readFileSync(join(folder, name), "utf8"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The page without each of a few evenly spaced matches. */
function without(page, pattern, replace = () => "") {
  const matches = [...page.matchAll(pattern)];
  const stride = Math.ceil(matches.length / PER_PAGE);
  return matches
    .filter((_, index) => index % stride === 0)
    .map(
      ({ 0: text, index }) =>
        page.slice(0, index) + replace(text) + page.slice(index + text.length),
    );
}

/** Edits that end in a page of the TypeScript wiki, by kind. Training never sees these pages. */
export function realWikiEdits() {
  const pages = realPages();
  const restoring = (pattern, replace?) =>
    pages.flatMap((after) => without(after, pattern, replace).map((before) => ({ before, after })));
  const sentences = restoring(/(?<=^|\. )[A-Z][^.\n]{20,200}\./gm);
  return {
    "write a page": pages.map((after) => ({ before: null, after })),
    "add a line": restoring(/^.+\r?\n/gm),
    "add a sentence": sentences,
    "add a code block": restoring(/^```\w+[^`]+```/gm),
    "add a line with a link": restoring(/^.*https?:\/\/.*\r?\n/gm),
    "link some words": restoring(/\[[^\]\n]+\]\(http[^)]+\)/g, (link) =>
      link.slice(1, link.indexOf("]")),
    ),
    // Not in an address, where another spelling is another site.
    "fix a typo": restoring(
      /\b(?=[a-z]{5})(?<!http\S*)(?!http)[a-z]+\b/g,
      (word) => word[0] + word[2] + word[1] + word.slice(3),
    ),
    "remove a sentence": sentences.map(({ before, after }) => ({ before: after, after: before })),
  };
}
