import { expect, test } from "vitest";
import { loadSettings } from "../../../src/storage/settings-store.ts";
import { titleOfFile } from "../../../src/wiki/static-site/page-of-file.ts";
import { pageHistory } from "../../../src/wiki/history.ts";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { callApi, commitFiles, testBackend, visitAs } from "../../support/backend.ts";
import { catchUp } from "../../../src/editing/catch-up.ts";

const site = { generator: "docusaurus", pagesFolder: "website/docs" };
const PATH = "website/docs/guide/start.mdx";
const TEXT = "\ufeff---\r\ntitle:   Start\r\n---\r\n\r\n* One  \r\n\r\n<Tip>Boil it.</Tip>";
const LIST = "/api/lists/spam-blacklist";
const GIF = Buffer.from("R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==", "base64");

const openSite = () => testBackend({ settings: { site }, files: { [PATH]: TEXT } });
const asAdmin = (wiki, method, path, json) => callApi(wiki, method, path, { json, admin: true });
const tracked = (wiki) => wiki.git("ls-tree", "-r", "--name-only", "HEAD").split("\n");

test("an edit from the form changes only its own bytes of an .mdx page", async () => {
  const wiki = await openSite();
  const { body } = await callApi(wiki, "GET", "/api/pages/guide/start");
  const text = body.text.replace("One", "Two").replaceAll("\r\n", "\n");
  const edit = { title: "guide/start", text, baseRevision: body.revision };
  await savePage(await visitAs(wiki, "admin"), edit);
  const { bytes } = await wiki.content.read(PATH);
  expect(Buffer.from(bytes).toString()).toBe(TEXT.replace("One", "Two"));
});

test("a new page cannot stand beside an .mdx page of its title", async () => {
  const wiki = await openSite();
  const json = { text: "Another.", baseRevision: null };
  expect((await asAdmin(wiki, "PUT", "/api/pages/Guide/Start", json)).status).toBe(409);
  expect(tracked(wiki)).toEqual(["settings.json", PATH]);
});

test("an .mdx page keeps its ending and history when moved, deleted and restored", async () => {
  const wiki = await openSite();
  await asAdmin(wiki, "POST", "/api/move", { title: "guide/start", to: "begin" });
  expect(tracked(wiki)).toEqual(["settings.json", "website/docs/begin.mdx"]);
  await asAdmin(wiki, "DELETE", "/api/pages/begin");
  const { changes } = await pageHistory(wiki, await loadSettings(wiki), "begin");
  expect(changes.map(({ title }) => title)).toEqual(["begin", "begin", "guide/start"]);
  await asAdmin(wiki, "POST", "/api/restore", { title: "begin" });
  expect(tracked(wiki)).toEqual(["settings.json", "website/docs/begin.mdx"]);
});

test("an edit link finds its page, and nothing that is not one", async () => {
  const wiki = await openSite();
  const follow = async (path) => titleOfFile(wiki, await loadSettings(wiki), path);
  expect(await follow(PATH)).toBe("guide/start");
  expect(await follow("docs/guide/start.mdx")).toBe("guide/start");
  for (const path of ["settings.json", "guide/start.mdx", "website/docs/gone.md"])
    expect(await follow(path)).toMatchObject({ code: "not-found" });
});

test("settings, lists and uploads go in one folder, and the site's settings.json is left", async () => {
  const theirs = '{"theme": "dark"}';
  const wiki = await testBackend({ files: { "settings.json": theirs, [PATH]: TEXT } });
  await asAdmin(wiki, "PATCH", "/api/settings", { site });
  await asAdmin(wiki, "PATCH", "/api/settings", { site: { name: "Acme" } });
  await callApi(wiki, "PUT", LIST, { body: "spam\\.example\n", admin: true });
  await callApi(wiki, "PUT", "/api/files/dot.gif", { body: GIF, admin: true });
  expect(tracked(wiki)).toEqual([
    "_hedgerow/files/dot.gif",
    "_hedgerow/lists/spam-blacklist.txt",
    "_hedgerow/settings.json",
    "settings.json",
    PATH,
  ]);
  expect(wiki.git("show", "HEAD:settings.json")).toBe(theirs);
  expect((await loadSettings(wiki)).site).toMatchObject({ ...site, name: "Acme" });
  const json = { text: "See https://spam.example/ now.", baseRevision: null };
  expect((await callApi(wiki, "PUT", "/api/pages/new", { json })).status).toBe(422);
  expect((await asAdmin(wiki, "DELETE", "/api/files/dot.gif")).body.status).toBe("saved");
});

test("a list in its earlier place is read and changed there", async () => {
  const wiki = await openSite();
  await commitFiles(wiki.content, { "lists/spam-blacklist.txt": "old\\.example\n" });
  await catchUp(wiki);
  const { body } = await asAdmin(wiki, "GET", LIST);
  await callApi(wiki, "PUT", LIST, { body: `${body}new\\.example\n`, admin: true });
  expect(wiki.git("show", "HEAD:lists/spam-blacklist.txt")).toBe("old\\.example\nnew\\.example");
});
