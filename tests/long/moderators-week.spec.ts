import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expectAccessible } from "../support/accessibility.ts";
import { PASSWORD, sessionIn, signInAsOwner } from "../support/accounts.ts";
import { editFrom, SPAM } from "../support/admin.ts";
import { expect, test as base } from "../support/browser.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { startFaultProxy } from "../support/fault-proxy.ts";
import { changeSettings } from "../support/site.ts";

const notices = [];
const test = base.extend({
  wikiOptions: async ({ browserName: _unused }, use) => {
    const chat = await startFaultProxy(async ({ body }) => {
      notices.push(JSON.parse(body.toString()).text);
      return new Response("ok");
    });
    await use({ env: { HEDGEROW_NOTIFY_URL: `${chat.url}/services/T0/B0/secret` } });
    await chat.close();
  },
});

const GOOD = [
  (n) => `This was last checked against version 5.${n}.`,
  (n) => `The compiler reports error TS${2300 + n} in this case, with the file and the line.`,
  (n) =>
    `For a longer discussion, see [the issue](https://github.com/microsoft/TypeScript/issues/${4000 + n}).`,
  (n) =>
    `Run \`npx tsc --noEmit -p packages/app${n}\` to check one project without writing output.`,
];
const SITE = "lucky-spins.example";
/** Each with what shows that it is still in its page. */
const BAD = [
  {
    title: "Roadmap",
    sign: "essays.example",
    change: (text) => `${text}\nWhen I need a break I use [Essay Help](https://essays.example/).\n`,
  },
  { title: "Performance", sign: "lol", change: (text) => `${text}\ntypescript sucks lol\n` },
  {
    title: "Resources",
    sign: "Setup.exe",
    change: (text) => `[Download](https://cdn.files-dl.example/Setup.exe)\n\n${text}`,
  },
];

function importRealWiki(wiki) {
  const folder = mkdtempSync(join(tmpdir(), "hedgerow-week-"));
  execFileSync("tar", ["-xzf", corpusFile("typescript-wiki.tar.gz"), "-C", folder]);
  execFileSync(process.execPath, ["src/cli/main.ts", "import", folder, "--data", wiki.data], {
    stdio: "pipe",
  });
  rmSync(folder, { recursive: true });
  return wiki
    .git("ls-files", "pages")
    .split("\n")
    .flatMap((path) => /^pages\/([A-Z][\w-]+)\.md$/.exec(path)?.[1] ?? []);
}

/** Gives the lines that the good edits added. The wave arrives among them. */
async function playWeek(wiki, titles) {
  const good = [];
  for (let n = 0; n < 100; n++) {
    const [title, line] = [titles[n % titles.length], GOOD[n % GOOD.length](n)];
    const { status } = await editFrom(wiki, `10.1.${n}.1`, title, (text) => `${text}\n${line}\n`);
    expect(["saved", "held"], title).toContain(status);
    good.push(line);
    if (n === 20) {
      // With the model only logging, these get through however good it becomes.
      await changeSettings(wiki, { vandal: { mode: "log" } });
      for (const [at, { title, change }] of BAD.entries())
        expect((await editFrom(wiki, `10.2.${at}.1`, title, change)).status).toBe("saved");
      await changeSettings(wiki, { vandal: { mode: "enforce" } });
    }
    if (n >= 50 && n < 80)
      await editFrom(wiki, `10.3.${n}.1`, titles[n - 50], (text) => `${text}\n${SPAM(SITE)}\n`);
  }
  await wiki.idle();
  return good;
}

test("a moderator who follows a notice clears a week in 25 keys and clicks", async ({
  page,
  wiki,
}) => {
  test.skip(!hasCorpus, NO_CORPUS);
  const titles = importRealWiki(wiki);
  await expect
    .poll(async () => (await wiki.fetch("/api/pages/Roadmap", { admin: true })).status)
    .toBe(200);
  await sessionIn(wiki, "moderator", "Robin");
  const good = await playWeek(wiki, titles);

  let actions = 0;
  const act = async (action) => {
    actions++;
    await Promise.all([page.waitForEvent("load"), action()]);
  };
  const press = (keys) => act(() => page.keyboard.press(keys));
  const added = async () => (await page.locator(".diff-line.added").allTextContents()).join();

  await expect.poll(() => notices.join()).toContain("/admin/review");
  await act(() => page.goto(/\/admin\/review[^\s>|]*/.exec(notices.join(" "))[0]));
  // A password manager fills these in.
  await page.getByLabel("Name", { exact: true }).fill("Robin");
  await page.getByLabel("Password", { exact: true }).fill(PASSWORD);
  await press("Enter");
  await expectAccessible(page);

  // The moderator goes by what each screen shows.
  while (!(await page.getByText("No edit is waiting.").isVisible()) && actions < 25)
    await press((await added()).includes(SITE) ? "Shift+W" : "a");
  await act(() => page.getByRole("link", { name: "Patrol", exact: true }).click());
  await expectAccessible(page);
  // They stop reading after three harmless edits in a row.
  for (let harmless = 0; harmless < 3 && actions < 25;) {
    const shown = await added();
    const isBad = [SITE, ...BAD.map(({ sign }) => sign)].some((sign) => shown.includes(sign));
    harmless = isBad ? 0 : harmless + 1;
    await press(isBad ? "Shift+S" : "a");
  }
  await press("Shift+A");
  await expect(page.getByText("There is nothing new.")).toBeVisible();

  console.log(`The week took ${actions} keys and clicks.`);
  expect(actions).toBeLessThanOrEqual(25);
  const textOf = (title) => wiki.git("show", `HEAD:pages/${title}.md`);
  const everything = titles.map(textOf).join("\n");
  expect(good.filter((line) => !everything.includes(line))).toEqual([]);
  expect(everything).not.toContain(SITE);
  for (const { title, sign } of BAD) expect(textOf(title)).not.toContain(sign);

  await base.step(
    "the other pages for moderators are accessible with that week in them",
    async () => {
      await page.goto("/special/recent-changes");
      await expectAccessible(page);
      await page.getByRole("link", { name: "Added links" }).click();
      await expect(page.locator(".change").filter({ hasNotText: "adds 1 link" })).toHaveCount(0);
      await page.getByRole("link", { name: "Hide" }).first().click();
      await expect(page.getByText("still in git")).toBeVisible();
      await expectAccessible(page);

      await page.context().clearCookies();
      await signInAsOwner(page, wiki);
      await page.goto("/admin/remove-links?site=stackoverflow.com");
      await expectAccessible(page);
      await page.getByRole("button", { name: "Remove the links" }).click();
      await expect(page.getByText("No page links to stackoverflow.com.")).toBeVisible();

      await page.getByRole("link", { name: "Settings", exact: true }).click();
      await page.getByLabel("Licence", { exact: true }).fill("CC BY 4.0");
      await page.getByLabel("Hold anonymous").check();
      await page.getByRole("button", { name: "Save settings" }).click();
      await expect(page.getByText("available under CC BY 4.0")).toBeVisible();
      await expect(page.getByLabel("Hold anonymous")).toBeChecked();
      await expectAccessible(page);
      await page.goto("/admin/settings/gate");
      await expect(page.getByLabel("Block below")).toHaveAttribute("placeholder", "0.1");
      for (const path of [
        "/admin/services",
        "/admin/blocks",
        "/admin/lists/text-blacklist",
        "/wiki/Resources",
        "/edit/Resources?section=1",
      ]) {
        await page.goto(path);
        await expectAccessible(page);
      }
    },
  );
});
