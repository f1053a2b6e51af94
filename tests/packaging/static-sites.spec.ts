/** A stranger follows a real site's edit link, and the next build shows what they wrote. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { serveSite, writeFiles } from "../support/astro-site.ts";
import { newVisitor, textBox } from "../support/admin.ts";
import { SITES, staticSite } from "../support/static-sites.ts";
import { startWiki } from "../support/wiki.ts";

const [OLD, NEW] = ["It takes about a minute.", "It takes about two minutes."];
const GUIDE = "/guides/start/";
/** No server listens here: the browser is given the built files. */
const SITE = "http://127.0.0.1:2";

const settingsOf = (name) => ({
  "_hedgerow/settings.json": JSON.stringify({ site: { ...SITES[name].settings, url: SITE } }),
});

/** Docusaurus opens it in a new tab. */
async function followEditLink(page) {
  const link = page.locator('a[href*="/edit-file/"]');
  const tab = (await link.getAttribute("target")) ? page.context().waitForEvent("page") : page;
  await link.click();
  return tab;
}

async function editAsStranger(reader, guideUrl) {
  await reader.goto(guideUrl);
  const page = await followEditLink(reader);
  await textBox(page).waitFor();
  const text = await page.locator("textarea[name=text]").inputValue();
  await textBox(page).fill(text.replace(OLD, NEW));
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByRole("main")).toContainText("The site will show it after its next build.");

  await page.getByRole("link", { name: "Read the page here" }).click();
  await expect(page.locator("meta[name=robots]")).toHaveAttribute("content", /noindex/);
  const onSite = await page.getByRole("link", { name: "Read it on the site" }).getAttribute("href");
  expect(onSite.replace(/\/?$/, "/")).toBe(SITE + GUIDE);
}

async function expectBuilt(site, name, content) {
  const { guide, pages } = SITES[name];
  const saved = readFileSync(join(content, guide), "utf8");
  expect(saved).toBe(pages[guide].replace(OLD, NEW));
  site.write({ [guide]: saved });
  expect((await site.build())["guides/start/index.html"]).toContain(NEW);
}

let stack;
test.beforeEach(() => void (stack = new AsyncDisposableStack()));
test.afterEach(() => stack.disposeAsync());

for (const name of ["docusaurus", "mkdocs", "hugo"]) {
  test(`${name}, with the guide's line of configuration`, async ({ browser }) => {
    const wiki = await startWiki({
      pages: {},
      files: { ...SITES[name].pages, ...settingsOf(name) },
    });
    stack.defer(wiki.stop);
    const site = await staticSite(name, wiki.url);
    stack.defer(site.remove);
    const built = await site.build();

    const page = await newVisitor(browser, wiki, "203.0.113.7");
    stack.defer(() => page.context().close());
    await page.route(`${SITE}/**`, (route) => {
      const path = new URL(route.request().url()).pathname.replace(/\/$/, "/index.html").slice(1);
      return route.fulfill(path in built ? { path: join(site.dist, path) } : { status: 404 });
    });
    await editAsStranger(page, SITE + GUIDE);
    await expectBuilt(site, name, join(wiki.data, "content"));
  });
}

test("starlight, whose edit link the integration sets", async ({ browser }) => {
  const site = await staticSite("starlight");
  stack.defer(site.remove);
  const config = (more) => `import starlight from "@astrojs/starlight";
import hedgerow from "hedgerow";
export default { integrations: [starlight({ title: "Acme", pagefind: false }), ${more}] };`;
  site.write({
    "astro.config.mjs": config('hedgerow({ base: "/edits" })'),
    ...settingsOf("starlight"),
  });
  const content = join(site.root, ".hedgerow", "content");
  writeFiles(content, { ...SITES.starlight.pages, ...settingsOf("starlight") });
  const identity = ["-c", "user.name=Owner", "-c", "user.email=owner@example.org"];
  for (const command of ["init -qb main", "add .", "commit -qm Start"])
    execFileSync("git", [...identity, ...command.split(" ")], { cwd: content });
  const wiki = await serveSite(site.root);
  stack.defer(wiki.stop);

  const page = await newVisitor(browser, wiki, "203.0.113.7");
  stack.defer(() => page.context().close());
  await editAsStranger(page, new URL(GUIDE, wiki.url).href);
  // Building the wiki again would show nothing more.
  site.write({ "astro.config.mjs": config("") });
  await expectBuilt(site, "starlight", content);
});
