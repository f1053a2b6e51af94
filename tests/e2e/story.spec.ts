import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { signInAsOwner } from "../support/accounts.ts";
import { newVisitor, pasteList, saveFromArticle } from "../support/admin.ts";
import { expect, test } from "../support/browser.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";

const SENTENCE = "This page was last checked for accuracy in the spring.";
const LINK = "https://tinyurl.com/handbook";

/** With no header but Host, which `fetch` cannot do. */
function bareStatus(url) {
  return new Promise((resolve) => get(url, (response) => resolve(response.resume().statusCode)));
}

async function playStory({ page: admin, browser, wiki }, { list, title, blanked }) {
  await signInAsOwner(admin, wiki);
  await pasteList(admin, "spam-blacklist", list);

  const visitor = await newVisitor(browser, wiki, "203.0.113.10");
  await test.step("a stranger's edit is live at once, and in git under a pseudonym", async () => {
    await saveFromArticle(visitor, title, (text) => `${text}\n\n${SENTENCE}\n`);
    await expect(visitor.getByRole("article")).toContainText(SENTENCE);
    const { name } = await (await wiki.fetch("/api/me", { ip: "203.0.113.10" })).json();
    expect(wiki.git("log", "-1", "--format=%an", "--", `pages/${title}.md`).trim()).toBe(name);
    expect(wiki.git("log", "--format=raw")).not.toContain("203.0.113");
  });

  await test.step("a listed link is refused by name, and saves once it is whitelisted", async () => {
    await saveFromArticle(
      visitor,
      title,
      (text) => `${text}\nThe [handbook](${LINK}) covers this in more detail.\n`,
    );
    await expect(visitor.getByRole("alert").first()).toContainText(LINK);
    expect(await visitor.locator("textarea[name=text]").inputValue()).toContain(LINK);
    await pasteList(admin, "spam-whitelist", "\\btinyurl\\.com/handbook\\b\n");
    await visitor.getByRole("button", { name: "Save" }).click();
    await expect(
      visitor.getByRole("article").getByRole("link", { name: "handbook", exact: true }),
    ).toHaveAttribute("href", LINK);
  });

  await test.step("a flood gets 429", async () => {
    const json = { text: "Notes from the meeting will follow here.", baseRevision: null };
    const flood = Array.from({ length: 20 }, (_, n) =>
      wiki.fetch(`/api/pages/Notes ${n}`, { method: "PUT", json, ip: "198.51.100.20" }),
    );
    const throttled = (await Promise.all(flood)).filter(({ status }) => status === 429);
    expect(throttled.length).toBeGreaterThanOrEqual(11);
    expect(Number(throttled[0].headers.get("retry-after"))).toBeGreaterThan(0);
  });

  await test.step("a run of blankings crosses the max score and is stopped", async () => {
    const head = wiki.git("rev-parse", "HEAD");
    const answers = [];
    for (const victim of blanked) {
      const { revision } = await (await wiki.fetch(`/api/pages/${victim}`)).json();
      const json = { text: "", baseRevision: revision };
      const body = await (
        await wiki.fetch(`/api/pages/${victim}`, { method: "PUT", json, ip: "192.0.2.66" })
      ).json();
      answers.push(body.error?.code ?? body.status);
    }
    expect(answers.at(-1)).toBe("blocked");
    expect(wiki.git("rev-parse", "HEAD")).toBe(head);
    await admin.goto("/admin/blocks");
    await expect(admin.getByRole("row").filter({ hasText: "Vandal score" })).toHaveCount(1);
  });

  await test.step("a request with no headers for a history page gets 418", async () => {
    expect(await bareStatus(`${wiki.url}/history/${title}`)).toBe(418);
  });
}

test.describe("on our own small wiki", () => {
  const shrubs = ["Hawthorn", "Blackthorn", "Hazel", "Holly", "Elder", "Spindle", "Dogwood"];
  const about = (name) =>
    `${name} is a shrub that is often planted in hedges. It flowers in spring, and its fruit feeds birds through the autumn.\n`;
  test.use({
    wikiOptions: {
      pages: Object.fromEntries(["Home", ...shrubs].map((name) => [name, about(name)])),
    },
  });

  test("a stranger edits, and the four defences do their work", ({ page, browser, wiki }) =>
    playStory(
      { page, browser, wiki },
      {
        list: "# Shorteners\n\\btinyurl\\.com\\b\n\\bbit\\.ly\\b\n",
        title: "Home",
        blanked: shrubs,
      },
    ));
});

test("the same holds on a real wiki with Wikimedia's list", async ({ page, browser, wiki }) => {
  test.skip(!hasCorpus, NO_CORPUS);
  test.slow();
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
