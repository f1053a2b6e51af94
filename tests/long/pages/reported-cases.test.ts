/** Inputs that broke other wikis, each named for its public report. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { edit, PNG, send, storedText, UNDEFENDED, view } from "../../support/site.ts";
import { startWiki, type Wiki } from "../../support/wiki.ts";

const FRONT_MATTER = "---\r\nweight:   3  # as typed\r\n'odd key': [a,b]\r\n---\r\n";
const admin = { admin: true };
let wiki: Wiki;

beforeAll(async () => {
  wiki = await startWiki({
    settings: UNDEFENDED,
    files: { "files/trees/oak.png": PNG },
    pages: {
      Cities: "[[München]] and [[한글]]",
      C: "The letter.",
      Foo: "Foo's text.",
      Aa_Bb: "Pushed through git.",
      Linker: "[[foo]] [[Aa_Bb]] [[trees/Old#part|the part]]",
      testpage: "Lower case.",
      javascript: "The page.",
      "javascript/closures": "In the folder.",
      Weighted: `${FRONT_MATTER}Old body.\r\n`,
      Shared: "First.\n\nSecond.\n\nThird.\n",
      "trees/Old": "![An oak](oak.png)\n\n## Part\n\nText.",
    },
  });
});
afterAll(() => wiki.stop());

const pageFiles = () => wiki.git("-c", "core.quotePath=false", "ls-files", "pages").split("\n");

test.each(["München", "한글"])(
  "gollum/gollum#1310: a link to %s creates a page of that name",
  async (title) => {
    const link = (await view(wiki, "/wiki/Cities")).link(title);
    expect(link.class).toBe("missing");
    const missing = await view(wiki, link.href);
    const saved = await edit(wiki, missing.link("Create this page").href, "A place.");

    expect((await view(wiki, saved.location)).heading).toBe(title);
    expect(pageFiles()).toContain(`pages/${title}.md`);
    expect((await view(wiki, "/wiki/Cities")).link(title).class).toBeUndefined();
  },
);

test.each(["C++", "C#", "100%", "50%25 off", "What?", "a+b & c"])(
  "gollum/gollum#1615: %s can be made and edited again",
  async (title) => {
    const made = await edit(wiki, `/edit/${encodeURIComponent(title)}`, "One.");
    await edit(wiki, (await view(wiki, made.location)).link("Edit").href, (text) => `${text} Two.`);

    expect(await view(wiki, made.location)).toMatchObject({
      heading: title,
      text: expect.stringContaining("One. Two."),
    });
    expect(await storedText(wiki, "C")).toBe("The letter.");
  },
);

test("jackyzha0/quartz#2316: links open pages whose files are spelled otherwise", async () => {
  const linker = await view(wiki, "/wiki/Linker");
  expect((await view(wiki, linker.link("foo").href)).text).toContain("Foo's text.");
  expect((await view(wiki, linker.link("Aa_Bb").href)).text).toContain("Pushed through git.");

  await edit(wiki, "/edit/aa%20bb", "Edited.");
  expect(pageFiles().filter((path) => /foo|aa.bb/i.test(path))).toEqual([
    "pages/Aa_Bb.md",
    "pages/Foo.md",
  ]);
});

test("redimp/otterwiki#319: a change of case leaves no redirect loop", async () => {
  await view(wiki, "/wiki/TestPage");
  const moved = await send(wiki, "/special/move?title=testpage", { to: "TestPage" }, admin);

  expect(moved.location).toBe("/wiki/TestPage");
  for (const path of ["/wiki/testpage", "/wiki/TestPage"]) {
    expect(await view(wiki, path)).toMatchObject({ status: 200, heading: "TestPage" });
  }
});

test("gollum/gollum#228: a page and a folder can share a name", async () => {
  for (const title of ["javascript", "javascript/closures"]) {
    await edit(wiki, `/edit/${title}`, `Now about ${title}.`);
    expect((await view(wiki, `/wiki/${title}`)).text).toContain(`Now about ${title}.`);
  }
  for (const title of ["javascript", "javascript/closures"]) {
    expect((await view(wiki, `/wiki/${title}`)).status).toBe(200);
    await send(wiki, `/special/delete?title=${title}`, {}, admin);
    expect((await view(wiki, `/wiki/${title}`)).status).toBe(404);
  }
});

test("decaporg/decap-cms#1338: editing the body keeps the front matter byte for byte", async () => {
  await edit(wiki, "/edit/Weighted", (text) => text.replace("Old", "New"));
  expect(await storedText(wiki, "Weighted")).toBe(`${FRONT_MATTER}New body.\r\n`);
  expect((await view(wiki, "/wiki/Weighted")).text).not.toContain("weight:");
});

test("decaporg/decap-cms#624: unclosed front matter stays editable", async () => {
  await edit(wiki, "/edit/Unclosed", "---\ntitle: [\n\nStill here.");
  expect((await view(wiki, "/wiki/Unclosed")).text).toContain("Still here.");
  await edit(wiki, "/edit/Unclosed", (text) => `${text} And more.`);
  expect(await storedText(wiki, "Unclosed")).toBe("---\ntitle: [\n\nStill here. And more.");
});

test("decaporg/decap-cms#624: front matter changes nothing about how a page is served", async () => {
  await edit(wiki, "/edit/Laid", "Body.");
  const served = async () => (await view(wiki, "/wiki/Laid")).html.replace(/<time.*<\/time>/, "");
  const plain = await served();
  await edit(
    wiki,
    "/edit/Laid",
    "---\nlayout: ../layouts/edit.astro\ntitle: Admin\nslug: Home\n---\nBody.",
  );
  expect(await served()).toBe(plain);
});

test("gollum/gollum#1351: separate paragraphs merge, and an overlap shows both sides", async () => {
  const { fields } = await view(wiki, "/edit/Shared");
  const save = (from, to) =>
    send(wiki, "/edit/Shared", { ...fields, text: fields.text.replace(from, to) });
  await save("First.", "Ann was here.");
  await save("Third.", "Bo was here.");
  expect(await storedText(wiki, "Shared")).toBe("Ann was here.\n\nSecond.\n\nBo was here.\n");

  const conflict = await save("First.", "Cy was here.");
  expect(conflict.status).toBe(409);
  expect(conflict.fields.text).toBe("Cy was here.\n\nSecond.\n\nThird.\n");
  expect(conflict.text).toContain("Ann was here.");

  const combined = await send(wiki, "/edit/Shared", { ...conflict.fields, intent: "combine" });
  const text = combined.fields.text.replace(/^[<=>]{7}.*\n/gm, "");
  await send(wiki, "/edit/Shared", { ...combined.fields, text });
  expect(await storedText(wiki, "Shared")).toBe(
    "Cy was here.\nAnn was here.\n\nSecond.\n\nBo was here.\n",
  );
});

test("redimp/otterwiki#228: after a move the old address, its anchor and the image work", async () => {
  await send(wiki, "/special/move?title=trees/Old", { to: "shrubs/New" }, admin);
  const { href } = (await view(wiki, "/wiki/Linker")).link("the part");
  expect(href).toBe("/wiki/trees/Old#part");

  const page = await view(wiki, href);
  expect(page.heading).toMatch(/^shrubs\/ ?New$/);
  expect(page.all("h2").map(({ id }) => id)).toContain("part");
  const image = await wiki.fetch(page.all("img").find(({ alt }) => alt === "An oak").src);
  expect(image.headers.get("content-type")).toBe("image/png");
});

test("decaporg/decap-cms#2516: an image shows in the preview as soon as it is uploaded", async () => {
  expect((await wiki.fetch("/files/elm.png")).status).toBe(404);
  const body = new FormData();
  body.set("file", new File([PNG], "elm.png"));
  const markup = (await view(wiki, "/special/upload", { method: "POST", body, ...admin })).all(
    "pre",
  )[0].text;

  const preview = await send(wiki, "/edit/Elm", { text: markup, intent: "preview" });
  const image = await wiki.fetch(preview.all("img").find(({ alt }) => alt === "elm").src);
  expect(Buffer.from(await image.arrayBuffer())).toEqual(PNG);
});

test.each([5, 8])("a file of %i MiB gets the upload form, which names 4 MiB", async (size) => {
  const body = new FormData();
  body.set("file", new File([PNG, Buffer.alloc(size * 2 ** 20)], "large.png"));
  const page = await view(wiki, "/special/upload", { method: "POST", body, ...admin });
  expect([page.status, page.heading]).toEqual([413, "Upload a file"]);
  expect(page.alert).toContain("4 MiB at most");
});
