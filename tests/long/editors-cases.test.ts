import { afterAll, beforeAll, expect, test } from "vitest";
import { photo, SECRET } from "../support/photo.ts";
import { changeSettings, edit, send, UNDEFENDED, view } from "../support/site.ts";
import { startWiki } from "../support/wiki.ts";

const MDX = '---\ntitle: Getting started\n---\n\n<Card title="One">\n    Some **text**\n</Card>\n';
let wiki;

beforeAll(async () => {
  wiki = await startWiki({
    settings: UNDEFENDED,
    files: { "pages/start.mdx": MDX },
    pages: {
      "Birds/index": "All about birds.",
      "Fish/Pike": "---\ntags: [Pond life, a//b]\n---\nA hunter of $x^2$ frogs.",
    },
  });
});
afterAll(() => wiki.stop());

const open = async (path) => {
  const reply = await wiki.fetch(path, { redirect: "follow" });
  return { status: reply.status, url: reply.url, html: await reply.text() };
};

test("jackyzha0/quartz#949: a folder's address shows its index, or else lists it", async () => {
  for (const path of ["/wiki/Birds/", "/wiki/Birds"]) {
    expect((await open(path)).html).toContain("All about birds.");
  }
  expect(await open("/wiki/Fish/")).toMatchObject({
    status: 200,
    html: expect.stringContaining('href="/wiki/Fish/Pike"'),
  });
  expect((await open("/wiki/Fish/Pike/")).url).toBe(`${wiki.url}/wiki/Fish/Pike`);
  expect((await open("/wiki/Nothing/")).status).toBe(404);
  await edit(wiki, "/edit/Fish/index", "All about fish.");
  expect((await open("/wiki/Fish/")).html).toContain("All about fish.");
});

test("a tag leads to its category, which keeps up with edits", async () => {
  const pike = await view(wiki, "/wiki/Fish/Pike");
  expect(pike.html).toContain("<msup>");
  const { href } = pike.link("Pond life");
  for (const list of [href, pike.link("a//b").href]) {
    expect(await open(list)).toMatchObject({ status: 200, html: expect.stringContaining("Pike") });
  }
  await edit(wiki, "/edit/Newt", "---\ntags:\n  - pond life\n---\nSmall.");
  await edit(wiki, "/edit/Category:Pond life", "What lives in ponds.");
  expect((await open(href)).html).toMatch(/What lives in ponds[^]*Fish\/Pike[^]*Newt/);
  expect((await open("/special/categories")).html).toContain("2 pages");
});

test("wikimedia/ores#27: MediaWiki's feed address gives the feed", async () => {
  for (const path of ["/api.php", "/w/api.php"]) {
    expect((await open(`${path}?action=feedrecentchanges&feedformat=atom`)).html).toContain(
      "<feed",
    );
  }
});

test("bookwyrm-social/bookwyrm#3524: a photo reaches git without its place", async () => {
  await wiki.fetch("/api/files/home.jpg", {
    method: "PUT",
    admin: true,
    body: await photo("jpeg"),
  });
  const stored = wiki.git("show", "HEAD:files/home.jpg");
  expect(stored).toContain("Exif");
  expect(stored).not.toContain(SECRET);
});

test("a site's page has its own title and its components in the article, form and preview", async () => {
  await changeSettings(wiki, { site: { generator: "astro" } });
  const form = await view(wiki, "/edit/start");
  expect(form.html).toMatch(/<h1[^>]*>\s*Getting started/);
  const preview = await send(wiki, "/edit/start", { ...form.fields, intent: "preview" });
  const json = { title: "start", text: MDX };
  const byApi = await (await wiki.fetch("/api/preview", { method: "POST", json })).json();
  for (const { html } of [await view(wiki, "/wiki/start"), preview, byApi]) {
    expect(html).toMatch(/Getting started[^]*Card: One[^]*<strong>text/);
  }
});
