import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { runAstroBuild } from "../../src/integration/build-pages.ts";
import { signInAsOwner } from "../support/accounts.ts";
import { newVisitor, textBox } from "../support/admin.ts";
import { astroSite, serveSite, writeFiles } from "../support/astro-site.ts";

const config = (wiki) => `import { defineConfig } from "astro/config";
import starlight from "@astrojs/starlight";
${wiki && 'import hedgerow from "hedgerow";'}

export default defineConfig({ integrations: [starlight({ title: "Acme", pagefind: false }), ${wiki}] });
`;

const WIKI = `hedgerow({
  base: "/community",
  logo: "./wiki/logo.svg",
  styleSheet: "./wiki/look.css",
  gateRules: "./wiki/rules.ts",
  secondOpinion: "./wiki/opinion.ts",
})`;

const FILES = {
  "astro.config.mjs": config(""),
  "src/content.config.ts": `import { defineCollection } from "astro:content";
import { docsLoader } from "@astrojs/starlight/loaders";
import { docsSchema } from "@astrojs/starlight/schema";

export const collections = { docs: defineCollection({ loader: docsLoader(), schema: docsSchema() }) };
`,
  "src/content/docs/index.md": "---\ntitle: Acme\n---\n\nWelcome to the manual.\n",
  "src/content/docs/guides/start.md": "---\ntitle: Start\n---\n\n## Install\n\nRun it.\n",
  "wiki/logo.svg":
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle r="4"/></svg>',
  "wiki/look.css": "h1 { color: rgb(1, 2, 3); }",
  "wiki/rules.ts": `export const probe = {
  name: "probe", description: "it probes", weight: 1, fails: (request) => request.headers.get("x-probe") !== null,
};`,
  "wiki/opinion.ts": `export default ({ after }) => ({ hold: after.includes("walrus"), reason: "Mentions a walrus" });`,
};

function builtFiles(root) {
  const dist = join(root, "dist");
  const names = globSync("**/*.*", { cwd: dist }).filter((name) => !name.startsWith("community/"));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(dist, name), "latin1")]));
}

let site, alone, wiki, origin;
test.describe.configure({ mode: "serial" });
test.beforeAll(async () => {
  site = astroSite(FILES);
  await runAstroBuild(site.root);
  alone = builtFiles(site.root);
  writeFiles(site.root, { "astro.config.mjs": config(WIKI) });
  wiki = await serveSite(site.root);
  origin = new URL(wiki.url).origin;
});
test.afterAll(async () => {
  await wiki?.stop();
  site.remove();
});

test("the site keeps its own pages byte for byte, with no gate or header of the wiki", async ({
  request,
}) => {
  expect(builtFiles(site.root)).toEqual(alone);
  const pages = {
    "/": "index.html",
    "/guides/start/": "guides/start/index.html",
    "/wiki/Home": "404.html",
  };
  for (const [path, file] of Object.entries(pages)) {
    const reply = await request.get(origin + path);
    expect((await reply.body()).toString("latin1")).toBe(alone[file]);
    expect(reply.headers()).not.toHaveProperty("x-hedgerow-gate");
    expect(reply.headers()).not.toHaveProperty("content-security-policy");
  }
});

test("a stranger edits, and a moderator reviews, without leaving the base path", async ({
  browser,
  page,
}) => {
  const stranger = await newVisitor(browser, wiki, "203.0.113.7");
  const strays = [];
  for (const tab of [stranger, page]) {
    tab.context().on("response", (reply) => {
      if (!reply.url().startsWith(wiki.url) || reply.status() >= 400) strays.push(reply.url());
    });
  }
  const append = async (words) => {
    await stranger.goto(wiki.url);
    await stranger.getByRole("link", { name: "Edit", exact: true }).first().click();
    await textBox(stranger).waitFor();
    const text = await stranger.locator("textarea[name=text]").inputValue();
    await textBox(stranger).fill(`${text}\n${words}\n`);
    await stranger.getByRole("button", { name: "Save" }).click();
    await stranger.waitForURL((url) => !url.pathname.includes("/edit/"));
  };
  await append("The meetings are on the first Monday of each month.");
  await expect(stranger.getByRole("main")).toContainText("first Monday");
  await append("Our mascot is a walrus.");
  await expect(stranger).toHaveURL(/\/community\/special\/held/);

  await signInAsOwner(page, wiki);
  await page.goto(`${wiki.url}/admin/review`);
  await expect(page.getByText("Mentions a walrus")).toBeVisible();
  await page.getByRole("button", { name: "Approve" }).click();
  await expect(page.getByText("Mentions a walrus")).toBeHidden();
  await page.goto(wiki.url);
  await expect(page.getByRole("main")).toContainText("Our mascot is a walrus.");
  expect(strays).toEqual([]);
});

test("every link and form of the wiki's own pages stays under the base path", async ({ page }) => {
  await signInAsOwner(page, wiki);
  const seen = new Set();
  const toVisit = [wiki.url, `${wiki.url}/admin`];
  for (const address of toVisit) {
    const reply = await page.request.get(address);
    expect(reply.status(), address).toBeLessThan(500);
    expect(reply.url()).toContain(wiki.url);
    if (!reply.headers()["content-type"].includes("html")) continue;
    for (const [, path] of (await reply.text()).matchAll(/ (?:href|src|action)="(\/[^"]*)"/g)) {
      expect(path, `on ${address}`).toMatch(/^\/community\b/);
      const url = new URL(path.replaceAll("&amp;", "&").replaceAll("&#38;", "&"), origin);
      if (!seen.has(url.pathname)) toVisit.push(url.href);
      seen.add(url.pathname);
    }
  }
  expect(seen.size).toBeGreaterThan(30);
});

test("the logo, the style sheet and the gate's rules are the owner's", async ({ page }) => {
  await page.goto(wiki.url);
  await expect(page.getByRole("heading", { level: 1 })).toHaveCSS("color", "rgb(1, 2, 3)");
  const logo = await page.getByRole("banner").locator("img").getAttribute("src");
  expect(await (await page.request.get(origin + logo)).text()).toBe(FILES["wiki/logo.svg"]);
  const probed = await page.request.get(wiki.url, { headers: { "x-probe": "1" } });
  expect(probed.status()).toBe(418);
});
