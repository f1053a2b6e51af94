import { afterAll, beforeAll, expect, test } from "vitest";
import { changeSettings, edit, send, storedText, UNDEFENDED, view } from "../support/site.ts";
import { startWiki } from "../support/wiki.ts";

const TEXT = "Lead.\n\n## Hazel\n\nCatkins.\n\n> ## Quoted\n\n## Holly\n\nBerries.\n";
const MIXED = "\ufeff---\r\na: 1\r\n---\r\n# A\r\na\n```\r# b\n```\n# C\r\nc";
let wiki;
beforeAll(async () => {
  const pages = { Links: TEXT, Merged: TEXT, Clash: TEXT, Secret: TEXT, Mixed: MIXED };
  wiki = await startWiki({ settings: UNDEFENDED, pages });
});
afterAll(() => wiki.stop());

test("each heading's link opens its section, and saving that unchanged commits nothing", async () => {
  const article = await view(wiki, "/wiki/Links");
  const links = article.all("a").filter(({ href }) => href.includes("?section="));
  const forms = await Promise.all(links.map(({ href }) => view(wiki, href)));
  expect(forms.map(({ fields }) => fields.text)).toEqual([
    "## Hazel\n\nCatkins.\n\n> ## Quoted\n\n",
    "## Holly\n\nBerries.\n",
  ]);
  for (const section of ["3", "-1", "x"])
    expect((await view(wiki, `/edit/Links?section=${section}`)).status).toBe(404);

  const head = wiki.git("rev-parse", "HEAD");
  for (const section of [0, 1, 2])
    expect((await edit(wiki, `/edit/Mixed?section=${section}`, (text) => text)).status).toBe(303);
  expect(wiki.git("rev-parse", "HEAD")).toBe(head);
});

test("a section merges with an edit that renumbered it, also from a form without the field", async () => {
  const path = "/edit/Merged?section=2";
  const { baseRevision } = (await view(wiki, path)).fields;
  await edit(wiki, "/edit/Merged?section=0", "Lead.\n\n## Elder");
  const sent = { baseRevision, text: "## Holly\n\nRed berries.\n" };
  expect((await send(wiki, path, { ...sent, intent: "changes" })).text).not.toContain("Catkins");
  expect((await send(wiki, path, sent)).status).toBe(303);
  expect(await storedText(wiki, "Merged")).toBe(
    TEXT.replace("Lead.", "Lead.\n\n## Elder").replace("Berries", "Red berries"),
  );
});

test("after a conflict the form has the whole page, so saving again loses no section", async () => {
  const path = "/edit/Clash?section=2";
  const { fields } = await view(wiki, path);
  await edit(wiki, path, "## Holly\n\nTheirs.\n");
  const conflict = await send(wiki, path, { ...fields, text: "## Holly\n\nMine.\n" });
  expect(conflict.status).toBe(409);
  expect((await send(wiki, path, conflict.fields)).status).toBe(303);
  expect(await storedText(wiki, "Clash")).toBe(TEXT.replace("Berries", "Mine"));
});

test("a section of a deleted page keeps what was typed, and shows none of the page", async () => {
  const path = "/edit/Secret?section=2";
  const { fields } = await view(wiki, path);
  await wiki.fetch("/api/pages/Secret", { method: "DELETE", admin: true, json: {} });
  const reply = await send(wiki, path, { ...fields, text: "Mine." });
  expect([reply.status, reply.fields.text]).toEqual([409, "Mine."]);
  expect(reply.html).not.toContain("Catkins");
});

test("the licence is named in the form and in the footer of a page that was cached", async () => {
  expect((await view(wiki, "/wiki/Links")).html).not.toContain("available under");
  const site = { licence: "CC <b>BY</b>", licenceUrl: "https://licence.example/" };
  expect((await changeSettings(wiki, { site: { licenceUrl: "javascript:0" } })).status).toBe(400);
  await changeSettings(wiki, { site });
  await wiki.idle();
  expect((await view(wiki, "/wiki/Links")).link(site.licence).href).toBe(site.licenceUrl);
  expect((await view(wiki, "/edit/Links")).text).toContain("your contribution under CC <b>BY</b>.");
});
