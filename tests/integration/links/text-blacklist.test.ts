import { expect, test } from "vitest";
import { signUp } from "../../../src/web/forms/account/sign-up.ts";
import { readLog } from "../../../src/storage/logs.ts";
import { callApi, testBackend, visitAs } from "../../support/backend.ts";

async function wikiWith(mode = "enforce") {
  const wiki = await testBackend({
    files: { "pages/Old.md": "Teh cheap pills of 1900.\n" },
    settings: { links: { sources: [], mode }, throttle: { mode: "off" }, vandal: { mode: "off" } },
  });
  await callApi(wiki, "PUT", "/api/lists/text-blacklist", { body: "cheap pills\n", admin: true });
  return wiki;
}

async function save(wiki, title, text, summary) {
  const page = await callApi(wiki, "GET", `/api/pages/${title}`);
  const json = { text, summary, baseRevision: page.body.revision ?? null };
  return callApi(wiki, "PUT", `/api/pages/${title}`, { json });
}

const move = (wiki, to) =>
  callApi(wiki, "POST", "/api/move", { json: { title: "Old", to, summary: "Tidy" }, admin: true });

test("a phrase is refused in text, a title, a summary and a move, and is logged", async () => {
  const wiki = await wikiWith();
  const replies = [
    await save(wiki, "Pond", "Get CHЕАР pi\u200blls"),
    await save(wiki, "Cheap-Pills", "Frogs."),
    await save(wiki, "Pond", "Frogs.", "cheap pills"),
    await move(wiki, "Cheap pills"),
  ];
  const error = { code: "spam-text", matches: ["cheap pills"] };
  for (const reply of replies) expect(reply).toMatchObject({ status: 422, body: { error } });
  expect((await readLog(wiki.db, "links"))[0]).toMatchObject({
    action: "refused",
    details: { rule: "cheap pills", line: 1, source: "text-blacklist" },
  });
});

test("a page that held the phrase already can be mended and moved", async () => {
  const wiki = await wikiWith();
  expect((await save(wiki, "Old", "The cheap pills of 1900.\n")).body.status).toBe("saved");
  expect((await move(wiki, "Older")).body.status).toBe("saved");
});

test("an account cannot take a listed name", async () => {
  const visit = await visitAs(await wikiWith());
  const join = (name) =>
    signUp(visit, { name, password: "a long pond walk" }, new URL("http://localhost"));
  expect(await join("Cheap_Pills")).toMatchObject({
    code: "spam-text",
    fields: { name: expect.any(String) },
  });
  expect(await join("Hazel")).toMatchObject({ name: "Hazel" });
});

test("in log mode the edit is saved and the hit is logged", async () => {
  const wiki = await wikiWith("log");
  expect((await save(wiki, "Pond", "cheap pills")).body.status).toBe("saved");
  expect(await readLog(wiki.db, "links")).toMatchObject([{ action: "would-refuse" }]);
});
