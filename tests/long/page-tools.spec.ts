import { signInAsOwner } from "../support/accounts.ts";
import { expect, test } from "../support/browser.ts";
import { follow, press, SHRUB_WIKI } from "../support/page-tools.ts";
import { edit } from "../support/site.ts";

test.use({ wikiOptions: SHRUB_WIKI });

test("a reader finds pages by search, sidebar, contents, backlinks and lists", async ({ page }) => {
  const heading = page.getByRole("heading", { level: 1 });
  await page.goto("/");
  await page.getByLabel("Search the wiki").fill("catkns");
  await page.keyboard.press("Enter");
  await follow(page, "Hazel");
  await follow(page, "What links here");
  await follow(page, "Home");
  await follow(page, "Sloe");
  await follow(page, "Thorns");
  await expect(page).toHaveURL(/\/wiki\/Sloe#thorns$/);

  await page.emulateMedia({ media: "print" });
  await expect(page.getByRole("navigation")).toHaveCount(0);
  await expect(heading).toBeVisible();
  await page.emulateMedia({ media: "screen" });

  await follow(page, "All pages");
  await page.getByLabel("Starting with").fill("h");
  await press(page, "Show");
  await expect(page.getByRole("main").getByRole("listitem")).toHaveText(["Hazel", "Home"]);
  await follow(page, "Random page");
  await expect(heading).toHaveText(/Home|Hazel|Sloe/);
});

test("edits are compared, undone, rolled back and restored", async ({ page, wiki }) => {
  const article = page.getByRole("article");
  const row = (summary: string) => page.getByRole("listitem").filter({ hasText: summary });
  await edit(wiki, "/edit/Hazel", (text) => text.replace("common", "rare"), {
    summary: "Rarity",
    ip: "192.0.2.1",
  });
  await edit(wiki, "/edit/Hazel", (text) => text.replace("autumn", "fall"), {
    summary: "Season",
    ip: "192.0.2.2",
  });

  await page.goto("/special/recent-changes");
  await row("Rarity")
    .getByRole("link", { name: /^Anon-/ })
    .click();
  await expect(page.getByRole("main").getByRole("listitem")).toHaveCount(1);
  await follow(page, "History");
  await row("Add files").getByLabel("Compare from").check();
  await press(page, "Compare");
  await expect(page.locator("ins")).toHaveText(["rare", "fall"]);

  await follow(page, "History");
  await row("Rarity").getByRole("link", { name: "Undo" }).click();
  await press(page, "Undo");
  await expect(article).toContainText(/common[^]*fall/);

  await signInAsOwner(page, wiki);
  await page.goto("/history/Hazel");
  await follow(page, "Roll back");
  await press(page, "Roll back");
  await expect(article).toContainText(/rare[^]*fall/);

  await follow(page, "History");
  await row("Add files").getByRole("link", { name: /UTC/ }).click();
  await follow(page, "Restore this revision");
  await press(page, "Restore");
  await expect(page).toHaveURL(/\/wiki\/Hazel$/);
  await expect(article).toContainText(/common[^]*autumn/);
});
