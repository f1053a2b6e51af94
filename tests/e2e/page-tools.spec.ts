import { signInAsOwner } from "../support/accounts.ts";
import { expect, test } from "../support/browser.ts";
import { follow, press, SHRUB_WIKI } from "../support/page-tools.ts";
import { PNG } from "../support/site.ts";

test.use({ wikiOptions: SHRUB_WIKI });

test("a page is moved, purged, deleted and undeleted, and a file uploaded and deleted", async ({
  page,
  wiki,
}) => {
  const useTool = async (name: string) => {
    await follow(page, "Info");
    await follow(page, name);
  };
  await signInAsOwner(page, wiki);
  await page.goto("/wiki/Hazel");
  await useTool("Move");
  await page.getByLabel("New title").fill("Sloe");
  await press(page, "Move");
  await expect(page.getByRole("alert")).toContainText("exists already");
  await page.getByLabel("New title").fill("Shrubs/Cobnut");
  await press(page, "Move");
  await expect(page).toHaveURL(/\/wiki\/Shrubs\/Cobnut$/);

  await page.goto("/");
  await follow(page, "hazel nuts");
  await expect(page.getByText("Redirected from Hazel")).toBeAttached();
  await expect(page.getByRole("heading", { name: "Nuts" })).toBeInViewport();

  await useTool("Purge");
  await press(page, "Purge");
  await useTool("Delete");
  await press(page, "Delete");
  await follow(page, "whether it was deleted");
  await follow(page, "Undelete it");
  await press(page, "Undelete");
  await expect(page.getByRole("article")).toContainText("A common shrub.");

  await follow(page, "Upload a file");
  await page
    .getByLabel("File", { exact: true })
    .setInputFiles({ name: "nut.png", mimeType: "image/png", buffer: PNG });
  await press(page, "Upload");
  await expect(page.getByText("![nut](/files/nut.png)")).toBeVisible();

  await follow(page, "Recent changes");
  await follow(page, "Delete");
  await press(page, "Delete");
  await expect(page).toHaveURL(/recent-changes$/);
  expect((await wiki.fetch("/files/nut.png")).status).toBe(404);
});
