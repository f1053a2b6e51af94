import { violationsOn } from "../support/axe.ts";
import { expect, test } from "../support/browser.ts";
import { CHROME_INSIDE, nthAddress } from "../support/clients.ts";

test.use({ wikiOptions: { pages: { Home: "Welcome.", Notes: "Some notes." } } });

const CHECK = { name: "One quick check" };

/** Eight at a time, each from its own address. `spent` resolves at the first refusal. */
function flood(wiki, requests) {
  const statuses = [];
  const spent = Promise.withResolvers();
  let next = 0;
  const crawl = async () => {
    while (next < requests) {
      const init = { headers: CHROME_INSIDE, ip: nthAddress(next++) };
      const reply = await wiki.fetch("/history/Home", init);
      await reply.arrayBuffer();
      statuses.push(reply.status);
      if (reply.status !== 200) spent.resolve();
    }
  };
  const done = Promise.all(Array.from({ length: 8 }, crawl)).then(() => statuses);
  return { spent: Promise.race([spent.promise, done]), done };
}

async function readAndEdit(page, title, passChallenge) {
  await page.goto(`/wiki/${title}`);
  const challenged = page.waitForResponse((reply) => reply.status() === 403);
  await page.getByRole("link", { name: "Edit", exact: true }).click();
  expect((await challenged).headers()["x-hedgerow-gate"]).toBe("challenge");
  await passChallenge();
  await page.getByLabel("Page text").fill(`${title} was edited during a flood.`);
  await page.getByRole("button", { name: /^Save/ }).click();
  await expect(page).toHaveURL(new RegExp(`/wiki/${title}`));
  await expect(page.getByText(`${title} was edited during a flood.`)).toBeVisible();
  const history = await page.goto(`/history/${title}`);
  expect(history.status()).toBe(200);
}

test("during a flood from 1,000 addresses, people read and edit with and without JavaScript", async ({
  wiki,
  page,
  browser,
}) => {
  const plain = await (await browser.newContext({ javaScriptEnabled: false })).newPage();
  const { spent, done } = flood(wiki, 1000);
  await spent;
  await Promise.all([
    readAndEdit(page, "Home", async () => {}),
    readAndEdit(plain, "Notes", () => plain.getByRole("button", { name: "Continue" }).click()),
  ]);
  const statuses = await done;
  expect(statuses.filter((status) => status === 200)).toHaveLength(100);
  expect(statuses.filter((status) => status === 403)).toHaveLength(900);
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
  await expect(page.getByLabel("Page text")).toBeVisible();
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
