import { signInAsOwner } from "../support/accounts.ts";
import { listBox, textBox } from "../support/admin.ts";
import { expect, test } from "../support/browser.ts";

test.use({ wikiOptions: { pages: { Home: "" }, files: { "lists/spam-blacklist.txt": "" } } });

/** Opens a page as a slow connection does. Its scripts arrive when the result is called. */
async function openWithoutScripts(page, path) {
  const { promise, resolve } = Promise.withResolvers();
  await page.route("**/*.js", (route) => promise.then(() => route.continue()));
  await page.goto(path, { waitUntil: "commit" });
  await page.waitForFunction(() => document.readyState !== "loading");
  return resolve;
}

for (const { path, boxOf, file } of [
  { path: "/edit/Home", boxOf: textBox, file: "pages/Home.md" },
  { path: "/admin/lists/spam-blacklist", boxOf: listBox, file: "lists/spam-blacklist.txt" },
]) {
  test(`typing in ${path} goes on when its script arrives late`, async ({ page, wiki }) => {
    await signInAsOwner(page, wiki);
    const deliverScripts = await openWithoutScripts(page, path);
    await page.locator("textarea[name=text]").focus();
    await page.keyboard.type("Hedges-die-here");
    for (const key of [...Array(5).fill("ArrowLeft"), ...Array(2).fill("Shift+ArrowLeft")]) {
      await page.keyboard.press(key);
    }

    deliverScripts();
    await expect(boxOf(page)).toBeFocused();
    await page.keyboard.press("Shift+ArrowLeft");
    await page.keyboard.type("grow");
    await expect(boxOf(page)).toHaveText("Hedges-grow-here");
    await page.getByRole("button", { name: /^Save/ }).click();
    await expect.poll(() => wiki.git("show", `HEAD:${file}`)).toBe("Hedges-grow-here");
  });
}
