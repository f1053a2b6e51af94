import { get } from "node:http";
import { signInAsOwner } from "./accounts.ts";
import { newVisitor, pasteList, saveFromArticle } from "./admin.ts";
import { expect, test } from "./browser.ts";

const SENTENCE = "This page was last checked for accuracy in the spring.";
const LINK = "https://tinyurl.com/handbook";

/** With no header but Host, which `fetch` cannot do. */
function bareStatus(url) {
  return new Promise((resolve) => get(url, (response) => resolve(response.resume().statusCode)));
}

/** A stranger edits `title`, and each of the four defences is then set off once. */
export async function playStory({ page: admin, browser, wiki }, { list, title, blanked }) {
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

const SHRUBS = ["Hawthorn", "Blackthorn", "Hazel", "Holly", "Elder", "Spindle", "Dogwood"];
const about = (name) =>
  `${name} is a shrub that is often planted in hedges. It flowers in spring, and its fruit feeds birds through the autumn.\n`;

/** Pages of our own, and what the story does with them. */
export const SMALL_WIKI = {
  pages: Object.fromEntries(["Home", ...SHRUBS].map((name) => [name, about(name)])),
  list: "# Shorteners\n\\btinyurl\\.com\\b\n\\bbit\\.ly\\b\n",
  title: "Home",
  blanked: SHRUBS,
};
