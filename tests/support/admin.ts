import { expect, test } from "@playwright/test";

/** A signed-out person in a browser of their own, at their own address. */
export async function newVisitor(browser, wiki, ip) {
  const { userAgent } = test.info().project.use;
  const context = await browser.newContext({
    baseURL: wiki.url,
    userAgent,
    extraHTTPHeaders: { "x-local-client-ip": ip },
  });
  return context.newPage();
}

/** The edit page's box once its script has run. Until then, a plain textarea has the same label. */
export function textBox(page) {
  return page.locator(".edit-box").getByRole("textbox", { name: "Page text" });
}

/** Opens an article, clicks Edit, changes the text and saves. */
export async function saveFromArticle(page, title, change) {
  await page.goto(`/wiki/${title}`);
  await page.getByRole("link", { name: "Edit", exact: true }).first().click();
  await textBox(page).waitFor();
  const text = change(await page.locator("textarea[name=text]").inputValue());
  await textBox(page).fill(text);
  await page.getByRole("button", { name: "Save" }).click();
}

export function listBox(page) {
  return page.locator(".list-box").getByRole("textbox");
}

/** Replaces a list's text through the clipboard event, as pasting does, and saves it. */
export async function pasteList(page, name, text) {
  await page.goto(`/admin/lists/${name}`);
  await listBox(page).press("ControlOrMeta+a");
  await listBox(page).evaluate((box, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
  }, text);
  await page.getByRole("button", { name: "Save list" }).click();
  await expect(page.getByText("The list is in force.")).toBeVisible({ timeout: 30_000 });
}

export const SPAM = (site) =>
  `Buy cheap pills online, best price! [cheap pills](http://www.${site}/buy) [online casino](http://${site}/casino) [payday loans](http://${site}/loans)`;

/** Saves through the API from an address, and gives the reply's body. */
export async function editFrom(wiki, ip, title, change) {
  const path = `/api/pages/${encodeURIComponent(title)}`;
  const { text = "", revision = null } = await (await wiki.fetch(path, { admin: true })).json();
  return (
    await wiki.fetch(path, {
      method: "PUT",
      ip,
      json: { text: change(text), baseRevision: revision },
    })
  ).json();
}
