import { signInAsOwner } from "../support/accounts.ts";
import { editFrom, listBox, newVisitor, saveFromArticle } from "../support/admin.ts";
import { violationsOn } from "../support/axe.ts";
import { expect, test } from "../support/browser.ts";
import { BLACKLIST, fillAdminPages, MARKUP, SMALL_WIKI } from "../support/busy-admin.ts";

test.use({ wikiOptions: SMALL_WIKI });

const button = (page, name) => page.getByRole("button", { name });

test("the log names the rule and source of a false positive, and one click whitelists it (ansible-playbook#502)", async ({
  page,
  browser,
  wiki,
}) => {
  wiki.commit({ "lists/shared.txt": "# Shared\n\\bneeded\\.test\\b\n" });
  await wiki.upkeep();
  await signInAsOwner(page, wiki);
  await page.getByRole("link", { name: "Sources" }).click();
  await page.getByLabel("New source").fill("file:lists/shared.txt");
  await button(page, "Add").click();
  await expect(page.getByRole("row", { name: "file:lists/shared.txt" })).toContainText("1 rule");

  const visitor = await newVisitor(browser, wiki, "203.0.113.10");
  await saveFromArticle(
    visitor,
    "Home",
    (text) => `${text}\nThe [county guide](https://needed.test/guide) lists more species.\n`,
  );
  await expect(visitor.getByRole("alert").first()).toContainText("needed.test");

  await page.getByRole("link", { name: "Logs" }).click();
  await expect(page.getByRole("row", { name: "needed.test" })).toContainText(
    /\\bneeded\\\.test\\b.*file:lists\/shared\.txt/s,
  );
  await button(page, "Whitelist").click();
  await expect(page.getByText("Whitelisted https://needed.test/guide")).toBeVisible();
  await button(visitor, "Save").click();
  await expect(visitor.getByRole("link", { name: "county guide" })).toBeVisible();
});

test("a changed limit takes effect, and a wrong one is explained with the form kept", async ({
  page,
  browser,
  wiki,
}) => {
  await signInAsOwner(page, wiki);
  await page.goto("/admin/settings/throttle");
  await page.getByLabel("throttle.limits.edit.ip count").fill("one");
  await page.getByLabel("throttle.limits.edit.ip seconds").fill("3600");
  await button(page, "Save settings").click();
  await expect(page.getByLabel("throttle.limits.edit.ip count")).toHaveAttribute(
    "aria-invalid",
    "true",
  );
  await page.getByLabel("throttle.limits.edit.ip count").fill("1");
  await button(page, "Save settings").click();
  await expect(page.getByText("Saved.")).toBeVisible();
  expect(JSON.parse(wiki.git("show", "HEAD:settings.json")).throttle).toEqual({
    limits: { edit: { ip: [1, 3600] } },
  });

  const visitor = await newVisitor(browser, wiki, "203.0.113.10");
  await saveFromArticle(visitor, "Home", (text) => text.replace("May", "late May"));
  await expect(visitor.getByRole("article")).toContainText("late May");
  await saveFromArticle(visitor, "Home", (text) => text.replace("late May", "May and June"));
  await expect(visitor.getByRole("alert")).toContainText("the limit is 1 in 60 minutes");

  await page.goto("/admin");
  await button(page, "We are under attack").click();
  await expect(page.getByText("Under attack until")).toBeVisible();
  expect((await editFrom(wiki, "192.0.2.5", "Hazel", () => "Hazel has catkins.")).status).toBe(
    "held",
  );
});

test("the list page checks, tests and merges unsaved text", async ({ page, wiki }) => {
  await signInAsOwner(page, wiki);
  await page.getByRole("link", { name: "Lists" }).click();
  await listBox(page).fill(`${BLACKLIST}(\n`);
  await expect(page.getByText("1 rule, 1 error")).toBeVisible();
  await button(page, "Save list").click();
  await expect(page.getByText("The list was not saved. Line 2")).toBeVisible();

  await listBox(page).fill(`${BLACKLIST}survey\\.test\n`);
  await page.getByLabel("Test links").fill("https://www.survey.test/x\nhttps://fine.test/");
  await expect(page.getByRole("listitem").filter({ hasText: "www.survey.test" })).toContainText(
    /Blocked.*line 2 of spam-blacklist/,
  );
  await expect(page.getByRole("listitem").filter({ hasText: "fine.test" })).toContainText(
    "Allowed",
  );
  await expect(page.getByText("The new rules hit 1 existing page.")).toBeVisible();

  await page.getByLabel("Paste a link").fill("https://www.junk.test/page");
  await button(page, "Block this domain").click();
  await expect(listBox(page)).toContainText("junk\\.test");
  await wiki.fetch("/api/admin/block-domain", {
    method: "POST",
    admin: true,
    json: { url: "other.test" },
  });
  await button(page, "Save list").click();
  await expect(page.getByText("together with changes that someone else made")).toBeVisible();
  await page.getByLabel("Search the list").fill("other.test");
  await expect(page.getByText("1 line found")).toBeVisible();

  await page.getByLabel("Upload a list").setInputFiles({
    name: "list.txt",
    mimeType: "text/plain",
    buffer: Buffer.from("\ufeffcafé\\.test\r\n", "utf16le"),
  });
  await expect(listBox(page)).toHaveText("café\\.test");
  await button(page, "Save list").click();
  await expect(page.getByText("The list is in force.")).toBeVisible();
  await page.getByRole("link", { name: "History" }).click();
  await button(page, "Restore").last().click();
  await expect(page.getByText("Restored the list.")).toBeVisible();
  expect(await (await wiki.fetch("/api/lists/spam-blacklist")).text()).toBe(BLACKLIST);
});

test("the owner protects, blocks, makes a token and undoes all that a spammer did", async ({
  page,
  wiki,
}) => {
  await signInAsOwner(page, wiki);
  const name = await fillAdminPages(page, wiki);
  await page.goto("/admin/review");
  expect(await violationsOn(page)).toEqual([]);

  await page.goto(`/admin/clean-up?editor=${name}`);
  await page.getByLabel("For", { exact: true }).selectOption("A day");
  await button(page, "Undo everything").click();
  await expect(
    page.getByText("Rejected 1 held edit and undid their edits to 1 page."),
  ).toBeVisible();
  const { blocks } = await (await wiki.fetch("/api/admin/blocks", { admin: true })).json();
  expect(Math.round((blocks[0].expires - Date.now()) / 3_600_000)).toBe(24);
  await page.goto("/admin/logs/links");
  await expect(page.getByText(MARKUP)).toBeVisible();
});
