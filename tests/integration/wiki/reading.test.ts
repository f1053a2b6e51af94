import { describe, expect, test } from "vitest";
import { contentTag, existenceTag, TAG_ANY_TITLE } from "../../../src/core/cache-tags.ts";
import { catchUp } from "../../../src/editing/catch-up.ts";
import { deletePage } from "../../../src/editing/operations/delete-page.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/schema.ts";
import { renderArticle, renderFooter, renderSidebar } from "../../../src/wiki/article.ts";
import { movedText } from "../../../src/wiki/moved-text.ts";
import { inspectUpload, serveUpload } from "../../../src/wiki/upload.ts";
import { callApi, commitFiles, testBackend, visitAs } from "../../support/backend.ts";
import { PNG } from "../../support/site.ts";

const article = (backend, text, title = "Page") =>
  renderArticle(backend, DEFAULT_SETTINGS, { title, text });
const linksTo = (count) => Array.from({ length: count }, (_, n) => `[[P${n}]]`).join(" ");

describe("an article", () => {
  test("is purged when a page that it links to is made", async () => {
    const backend = await testBackend();
    const before = await article(backend, "[[new page]]");
    await callApi(backend, "PUT", "/api/pages/New_Page", {
      json: { text: "a", baseRevision: null },
    });
    expect(before.html).toContain('class="missing"');
    expect(before.tags).toEqual([existenceTag("pages/New_Page.md")]);
    expect(backend.purges.flat()).toContain(before.tags[0]);
    expect((await article(backend, "[[new page]]")).html).toContain('<a href="/wiki/New_Page">');
  });

  test("with thousands of links resolves them all, under one tag", async () => {
    const { html, tags } = await article(
      await testBackend({ files: { "pages/p2999.md": "" } }),
      linksTo(3000),
    );
    expect(html).toContain('<a href="/wiki/p2999">');
    expect(tags).toEqual([TAG_ANY_TITLE]);
  });

  test("shares no id with its sidebar, and an absent footer can still be purged", async () => {
    const backend = await testBackend({ files: { "pages/_Sidebar.md": "# Part\n[[#Part]]" } });
    const { html } = await renderSidebar(backend, DEFAULT_SETTINGS);
    expect(html).toMatch(/id="_sidebar:part".*href="#_sidebar:part"/s);
    expect(await renderFooter(backend, DEFAULT_SETTINGS)).toMatchObject({
      html: "",
      tags: [contentTag("pages/_Footer.md")],
    });
  });

  test("keeps its relative links and images when it moves to another folder", async () => {
    const files = { "pages/A/Near.md": "", "pages/Top.md": "", "files/A/cat.png": PNG };
    const text = "![a](cat.png) [[Near#x]] [[Top]] [[Gone]] `[[Near]]`\r\n";
    const moved = await movedText(await testBackend({ files }), DEFAULT_SETTINGS, {
      from: "A/P",
      to: "B/P",
      text,
    });
    expect(moved).toBe(
      "![a](/files/A/cat.png) [[A/Near#x|Near#x]] [[Top]] [[Gone]] `[[Near]]`\r\n",
    );
  });
});

test("a preview is the article's own HTML, within the page limit and its own throttle", async () => {
  const backend = await testBackend({
    settings: { throttle: { limits: { preview: { ip: [1, 3600] } } } },
  });
  const preview = (json) => callApi(backend, "POST", "/api/preview", { json });
  const text = "# A\n[b](B)\n```js\nlet a\n```";
  expect((await preview({ title: "F/A", text })).body.html).toBe(
    (await article(backend, text, "F/A")).html,
  );
  const refusals = [
    await preview({ text: "a".repeat(600_000) }),
    await preview({ title: "..", text }),
    await preview({ text }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([413, 400, 429]);
});

describe("history", () => {
  async function walk(backend, path) {
    const changes = [];
    for (let from = ""; from !== null;) {
      const { body } = await callApi(backend, "GET", `${path}&from=${encodeURIComponent(from)}`);
      changes.push(...body.changes);
      from = body.next;
    }
    return changes;
  }

  test("of a page goes back through its moves, page by page, and outlives it", async () => {
    const backend = await testBackend({ files: { "pages/First.md": "a", "pages/Other.md": "b" } });
    const admin = await visitAs(backend, "admin");
    await movePage(admin, { title: "First", to: "Second", summary: "" });
    await movePage(admin, { title: "Second", to: "F/Third", summary: "" });
    await deletePage(admin, { title: "F/Third", summary: "Not needed" });
    for (const limit of [1, 2, 50]) {
      expect(await walk(backend, `/api/history/F/Third?limit=${limit}`)).toMatchObject([
        { action: "delete", title: "F/Third", summary: "Not needed", author: "A admin" },
        { action: "move", title: "F/Third" },
        { action: "move", title: "Second" },
        { action: null, title: "First", author: "Founder", parent: null },
      ]);
    }
  });

  test("of the wiki names the files of pushed commits too, and can be one editor's", async () => {
    const backend = await testBackend();
    await commitFiles(backend.content, { "pages/Pushed.md": "a", "files/a.png": PNG });
    await catchUp(backend);
    await callApi(backend, "PUT", "/api/pages/Saved", {
      json: { text: "a", baseRevision: null },
      admin: true,
    });
    expect(await walk(backend, "/api/changes?limit=2")).toMatchObject([
      { titles: ["Saved"] },
      { titles: ["Pushed"], files: ["files/a.png"], summary: "Change files" },
      { files: ["settings.json"] },
    ]);
    expect(await walk(backend, "/api/changes?editor=Outsider")).toMatchObject([
      { titles: ["Pushed"] },
    ]);
  });
});

describe("an upload", () => {
  const SVG = '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" onload="go()"/>';
  const HTML = "<!doctype html><script>go()</script>";

  test.each([
    ["Cat.PNG", PNG, { name: "Cat.PNG", type: "image/png" }],
    ["a/cat.html", PNG, { name: "a/cat.png" }],
    ["v1.2", "%PDF-1.7\n", { name: "v1.2.pdf", type: "application/pdf" }],
    ["cat.png", HTML, { code: "invalid-request" }],
    ["cat.png", SVG, { code: "invalid-request" }],
    ["cat.png", "", { code: "invalid-request" }],
    ["../cat.png", PNG, { code: "invalid-title" }],
    ["cat.png", Buffer.concat([PNG, Buffer.alloc(4 * 2 ** 20)]), { code: "too-large" }],
  ])("is judged by its content (%#: %s)", async (name, content, verdict) => {
    expect(await inspectUpload(name, Buffer.from(content))).toMatchObject(verdict);
  });

  test("that came by push is never served as something that runs", async () => {
    const backend = await testBackend({
      files: { "files/a.html": PNG, "files/b.png": HTML, "files/c.svg": SVG },
    });
    const served = [];
    for (const name of ["A.html", "b.png", "c.svg"]) {
      const { headers } = await serveUpload(backend, name);
      expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'.*sandbox$/);
      expect(headers.get("x-content-type-options")).toBe("nosniff");
      served.push(
        `${headers.get("content-type")} ${headers.get("content-disposition").split(";")[0]}`,
      );
    }
    expect(served).toEqual([
      "image/png inline",
      "application/octet-stream attachment",
      "image/svg+xml attachment",
    ]);
    expect((await serveUpload(backend, "../settings.json")).status).toBe(404);
  });
});
