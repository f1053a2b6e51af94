/** Debian's own Firefox, driven over WebDriver BiDi. The other browser tests use Chromium. */
import { existsSync, writeFileSync } from "node:fs";
import { expect, firefox, test } from "@playwright/test";
import sharp from "sharp";
import { LIMITS } from "../../src/core/limits.ts";
import { signInAsOwner } from "../support/accounts.ts";
import { textBox } from "../support/admin.ts";
import { photo } from "../support/photo.ts";
import { edit, storedText } from "../support/site.ts";
import { startWiki } from "../support/wiki.ts";

const FIREFOX = process.env.HEDGEROW_FIREFOX ?? "/usr/bin/firefox-esr";
test.skip(!existsSync(FIREFOX), "needs firefox-esr, or HEDGEROW_FIREFOX");

let wiki, browser;

test.beforeAll(async () => {
  wiki = await startWiki({
    pages: { Home: "Welcome.", Pond: "The pond is deep.\n", Lane: "The lane is long.\n" },
    settings: { gate: { pass: { work: 1000 } } },
  });
  browser = await firefox.launch({
    channel: "moz-firefox",
    executablePath: FIREFOX,
    args: [],
    // Firefox calls home by itself. With no names and no proxy, it reaches only 127.0.0.1.
    firefoxUserPrefs: { "network.dns.disabled": true, "network.proxy.type": 0 },
  });
});
test.afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
test.afterAll(() => Promise.all([browser?.close(), wiki?.stop()]));

/** A new visitor, under Firefox's own User-Agent. */
const newPage = () => browser.newPage({ baseURL: wiki.url, userAgent: undefined });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const follow = (page, name) => page.getByRole("link", { name, exact: true }).click();

async function append(page, line) {
  await page.locator(".cm-content").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(line);
}

test("a stranger edits, sees a formula in the preview, and saves", async () => {
  const page = await newPage();
  await page.goto("/wiki/Pond");
  expect(await page.evaluate(() => navigator.userAgent)).toContain("Firefox/");
  await follow(page, "Edit");
  await append(page, "Its area is $r^2$ or so.");
  await expect(page.getByRole("region", { name: "Preview" }).locator("msup")).toBeVisible();
  await press(page, "Save");
  await expect(page.getByRole("article").locator("msup")).toBeVisible();
  expect(await storedText(wiki, "Pond")).toContain("The pond is deep.\nIts area is $r^2$ or so.");
});

test("going back keeps what was typed, and never undoes an edit made meanwhile", async () => {
  const page = await newPage();
  const prepend = (line) =>
    edit(wiki, "/edit/Lane", (text) => `${line}\n\n${text}`, { admin: true });
  const goBack = async () => {
    await page.evaluate(() => history.back());
    await expect(page.locator(".cm-content")).toBeVisible();
  };
  await page.goto("/wiki/Lane");
  await follow(page, "Edit");
  await append(page, "Ferns grow here.");
  await follow(page, "All pages");
  await expect(page.getByRole("heading", { name: "All pages" })).toBeVisible();
  await prepend("Alder.");
  await goBack();
  await expect(textBox(page)).toContainText("Ferns grow here.");
  await press(page, "Save");
  await expect(page.getByRole("article")).toContainText(/Alder[^]*Ferns/);

  await prepend("Birch.");
  await goBack();
  await append(page, " Moss grows here.");
  await press(page, "Save");
  await expect(page.getByRole("article")).toContainText(/Birch[^]*Alder[^]*Ferns[^]*Moss/);
});

test("a cold link meets the challenge, which ends by itself", async () => {
  const page = await newPage();
  const refused = [];
  page.on("response", (reply) => reply.status() >= 400 && refused.push(reply.status()));
  await page.goto("/history/Home#older", { waitUntil: "commit" });
  await expect(page.getByRole("link", { name: "History", exact: true })).toBeVisible();
  await expect(page).toHaveURL(/\/history\/Home#older$/);
  expect(refused).toEqual([403]);
});

test("a phone's photo is made small enough, and stays upright", async () => {
  const original = await photo("jpeg", { width: 3200, height: 2400 });
  expect(original.length).toBeGreaterThan(LIMITS.uploadBytes);
  const path = test.info().outputPath("phone.jpg");
  writeFileSync(path, original);
  const page = await newPage();
  await signInAsOwner(page, wiki);
  await page.goto("/special/upload");
  await page.getByLabel("File", { exact: true }).setInputFiles(path);
  await press(page, "Upload");
  await expect(page.getByText("The file is uploaded")).toBeVisible();
  const stored = await (await wiki.fetch("/files/phone.jpg")).arrayBuffer();
  const { width, height, exif } = await sharp(stored).metadata();
  expect([width / height, exif]).toEqual([0.75, undefined]);
});
