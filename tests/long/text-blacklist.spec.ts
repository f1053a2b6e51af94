import { signInAsOwner } from "../support/accounts.ts";
import { listBox } from "../support/admin.ts";
import { violationsOn } from "../support/axe.ts";
import { expect, test } from "../support/browser.ts";
import { encodeAs } from "../support/legacy-text.ts";

test("an admin uploads, tests and empties the text blacklist", async ({ page, wiki }) => {
  await signInAsOwner(page, wiki);
  await page.goto("/admin/lists/email-blacklist");
  await expect(page.getByText("the repository may be public")).toBeVisible();

  await page.getByRole("link", { name: "Text blacklist" }).click();
  await page.getByLabel("Upload a list").setInputFiles({
    name: "wordblock.conf",
    mimeType: "text/plain",
    buffer: encodeAs("windows-1251", "лучшее казино\ncheap pills\ncialis\n"),
  });
  await expect(page.getByText("was read as Windows-1251")).toBeVisible();
  await expect(page.getByText("everyday words: specialist")).toBeVisible();
  await page.getByLabel("Test phrases").fill("Get СНЕАР pills\nCheap frogs");
  const verdict = (hasText) => page.getByRole("listitem").filter({ hasText });
  await expect(verdict("Get ")).toContainText(/Blocked.*line 2 of text-blacklist/);
  await expect(verdict("Cheap frogs")).toContainText("Allowed");
  expect(await violationsOn(page)).toEqual([]);

  await page.getByRole("button", { name: "Save list" }).click();
  await expect(page.getByText("The list is in force.")).toBeVisible();
  await listBox(page).fill("# none");
  await page.getByRole("button", { name: "Save list" }).click();
  await expect(page.getByText(/in force\. This text drops 3 of/)).toBeVisible();
});
