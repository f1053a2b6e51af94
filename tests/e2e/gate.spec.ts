import { textBox } from "../support/admin.ts";
import { violationsOn } from "../support/axe.ts";
import { editDuringFlood, FLOODED_PAGES } from "../support/browser-flood.ts";
import { expect, test } from "../support/browser.ts";

// The budget is the default, as a new gate goes by the defaults while Redis is slow to answer.
const gate = { pass: { work: 1000 } };
test.use({ wikiOptions: { pages: FLOODED_PAGES, settings: { gate } } });

const CHECK = { name: "One quick check" };

test("during a flood, people read and edit with and without JavaScript", async ({
  wiki,
  page,
  browser,
}) => {
  const fates = await editDuringFlood({ wiki, page, browser }, 150);
  expect(fates).toEqual({ served: 100, challenged: 50 });
});

test("a new visitor's article is styled and has its icon after one request", async ({ page }) => {
  const asked = [];
  page.on("request", (request) => asked.push(new URL(request.url()).pathname));
  await page.goto("/");
  await expect(page.locator("body")).toHaveCSS("margin", "0px");
  expect(await page.locator(".brand img").evaluate((icon) => icon.naturalWidth)).toBeGreaterThan(0);
  expect(asked).toEqual(["/"]);
});

test("a click inside the wiki meets no challenge, and a cold link one that ends by itself", async ({
  page,
}) => {
  const refused = [];
  const complaints = [];
  page.on("response", (reply) => reply.status() >= 400 && refused.push(reply.status()));
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on(
    "console",
    (line) => /Content Security/.test(line.text()) && complaints.push(line.text()),
  );

  await page.goto("/wiki/Home");
  await page.getByRole("link", { name: "History", exact: true }).click();
  await page.getByRole("link", { name: "Edit", exact: true }).click();
  await expect(textBox(page)).toBeVisible();
  expect(refused).toEqual([]);

  const answer = page.waitForRequest((request) => request.method() === "POST");
  await page.goto("/history/Notes#older", { waitUntil: "commit" });
  expect(new URLSearchParams((await answer).postData()).get("number")).toMatch(/^\d+$/);
  await expect(page.getByRole("link", { name: "History", exact: true })).toBeVisible();
  await expect(page).toHaveURL(/\/history\/Notes#older$/);
  expect(refused).toEqual([403]);
  expect(complaints).toEqual([]);
});

test("the challenge and the block page are styled and accessible", async ({ page, wiki }) => {
  // Holds the challenge still.
  await page.route("**/challenge.js", (route) => route.abort());
  await page.goto("/history/Home");
  await expect(page.getByRole("heading", CHECK)).toBeVisible();
  await expect(page.getByRole("button", { name: "Continue" })).toHaveCSS("cursor", "pointer");
  expect(await violationsOn(page)).toEqual([]);

  const json = { gate: { rules: [{ name: "Linux", userAgent: "Linux" }] } };
  await wiki.fetch("/api/settings", { method: "PATCH", admin: true, json });
  expect((await page.goto("/wiki/Home")).status()).toBe(418);
  expect(await violationsOn(page)).toEqual([]);
  await page.getByRole("link", { name: "sign in" }).click();
  await expect(page).toHaveURL(/\/login\?next=%2Fwiki%2FHome$/);
});
