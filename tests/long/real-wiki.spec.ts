import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "../support/browser.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { playStory } from "../support/story.ts";

test("the four defences work on a real wiki with Wikimedia's list", async ({
  page,
  browser,
  wiki,
}) => {
  test.skip(!hasCorpus, NO_CORPUS);
  const folder = mkdtempSync(join(tmpdir(), "hedgerow-story-"));
  execFileSync("tar", ["-xzf", corpusFile("typescript-wiki.tar.gz"), "-C", folder]);
  execFileSync(process.execPath, ["src/cli/main.ts", "import", folder, "--data", wiki.data], {
    stdio: "pipe",
  });
  rmSync(folder, { recursive: true });

  const list = readFileSync(corpusFile("lists/meta-spam-blacklist-2010-08.txt"), "utf8");
  const blanked = [
    "Roadmap",
    "Performance",
    "Resources",
    "Nightly-drops",
    "Coding-guidelines",
    "All-The-Bots",
    "Blog-Post-Ideas",
  ];
  await playStory({ page, browser, wiki }, { list, title: "TypeScript-Design-Goals", blanked });
  await page.goto("/admin/lists/spam-blacklist");
  await expect(page.getByText("12,048 rules, 0 errors")).toBeVisible();
});
