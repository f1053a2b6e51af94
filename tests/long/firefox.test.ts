/** Debian's own Firefox. Playwright sends it commands that it does not have, so Puppeteer drives it. */
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import sharp from "sharp";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { LIMITS } from "../../src/core/limits.ts";
import { photo } from "../support/photo.ts";
import { scratchFolders } from "../support/scratch.ts";
import { edit, storedText } from "../support/site.ts";
import { startWiki } from "../support/wiki.ts";

const FIREFOX = process.env.HEDGEROW_FIREFOX ?? "/usr/bin/firefox-esr";
const TEXT_BOX = ".edit-box >>> .cm-content";
const scratch = scratchFolders();
let wiki, browser;

/** A new visitor, with no cookies and no drafts. */
async function newPage() {
  const context = await browser.createBrowserContext();
  onTestFinished(() => context.close());
  return context.newPage();
}

/** Asks again across navigations, during which a page has nothing to answer with. */
function textIn(page, selector) {
  return expect.poll(() => page.$eval(selector, (one) => one.textContent), { timeout: 20_000 });
}

async function append(page, line) {
  await textIn(page, TEXT_BOX).toBeTruthy();
  await page.click(TEXT_BOX);
  await page.keyboard.down("Control");
  await page.keyboard.press("End");
  await page.keyboard.up("Control");
  await page.keyboard.type(line);
}

async function openEditor(page, title) {
  await page.goto(`${wiki.url}/wiki/${title}`);
  await page.click(`.tabs a[href="/edit/${title}"]`);
}

const save = (page) => page.click("button[value=save]");

describe.skipIf(!existsSync(FIREFOX))("in Firefox", () => {
  beforeAll(async () => {
    wiki = await startWiki({
      pages: { Home: "Welcome.", Pond: "The pond is deep.\n", Lane: "The lane is long.\n" },
      settings: { gate: { pass: { work: 1000 } } },
    });
    browser = await launch({
      browser: "firefox",
      executablePath: FIREFOX,
      defaultViewport: { width: 1280, height: 900 },
      // Firefox calls home by itself. With no names and no proxy, it reaches only 127.0.0.1.
      extraPrefsFirefox: { "network.dns.disabled": true, "network.proxy.type": 0 },
    });
  }, 180_000);
  afterAll(() => Promise.all([browser?.close(), wiki?.stop()]));

  test("a stranger edits, sees a formula in the preview, and saves", async () => {
    const page = await newPage();
    await openEditor(page, "Pond");
    await append(page, "Its area is $r^2$ or so.");
    await textIn(page, ".edit-preview msup").toBe("r2");
    await save(page);
    await textIn(page, "article msup").toBe("r2");
    expect(await storedText(wiki, "Pond")).toContain("is deep.\nIts area is $r^2$ or so.");
  });

  test("going back keeps what was typed, and never undoes an edit made meanwhile", async () => {
    const page = await newPage();
    const prepend = (line) =>
      edit(wiki, "/edit/Lane", (text) => `${line}\n\n${text}`, { admin: true });
    const goBack = () => page.evaluate(() => void setTimeout(() => history.back()));
    await openEditor(page, "Lane");
    await append(page, "Ferns grow here.");
    await page.click('a[href="/special/all-pages"]');
    await textIn(page, "h1").toBe("All pages");
    await prepend("Alder.");
    await goBack();
    await textIn(page, TEXT_BOX).toContain("Ferns grow here.");
    await save(page);
    await textIn(page, "article").toMatch(/Alder[^]*Ferns/);

    await prepend("Birch.");
    await goBack();
    await append(page, " Moss grows here.");
    await save(page);
    await textIn(page, "article").toMatch(/Birch[^]*Alder[^]*Ferns[^]*Moss/);
  });

  test("a cold link meets the challenge, which ends by itself", async () => {
    const page = await newPage();
    const refused = [];
    page.on("response", (reply) => reply.status() >= 400 && refused.push(reply.status()));
    // The challenge may move on before this navigation counts as finished.
    await page.goto(`${wiki.url}/history/Home#older`).catch(() => {});
    await textIn(page, ".tabs [aria-current]").toContain("History");
    expect(await page.evaluate(() => location.href)).toBe(`${wiki.url}/history/Home#older`);
    expect(refused).toEqual([403]);
  });

  test("a phone's photo is made small enough, and stays upright", async () => {
    const original = await photo("jpeg", { width: 3200, height: 2400 });
    expect(original.length).toBeGreaterThan(LIMITS.uploadBytes);
    const path = join(scratch(), "phone.jpg");
    writeFileSync(path, original);
    const page = await newPage();
    await page.goto(`${wiki.url}/login`);
    await page.click("main summary");
    await page.type("input[name=token]", wiki.adminToken);
    await page.keyboard.press("Enter");
    await textIn(page, "a[href^='/admin/review']").toBeTruthy();
    await page.goto(`${wiki.url}/special/upload`);
    await (await page.$("input[type=file]")).uploadFile(path);
    await page.click("main button.primary");
    await textIn(page, "main").toContain("The file is uploaded");
    const stored = await (await wiki.fetch("/files/phone.jpg")).arrayBuffer();
    const { width, height, exif } = await sharp(stored).metadata();
    expect([width / height, exif]).toEqual([0.75, undefined]);
  });
});
