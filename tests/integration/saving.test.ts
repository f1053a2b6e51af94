import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { contentTag, existenceTag } from "../../src/core/cache-tags.ts";
import { catchUp } from "../../src/editing/catch-up.ts";
import { callApi, commitFiles, testBackend } from "../support/backend.ts";

const TEXT = "Hawthorn flowers in May.\n\nBlackthorn flowers in March.\n\nHazel has catkins.\n";
const files = { "pages/Hedges.md": TEXT };
const read = async (wiki, title = "Hedges") =>
  (await callApi(wiki, "GET", `/api/pages/${title}`)).body;
const save = (wiki, json, options = {}) =>
  callApi(wiki, "PUT", `/api/pages/${options.title ?? "Hedges"}`, { json, ...options });
const commits = (wiki) => Number(wiki.git("rev-list", "--count", "HEAD"));

describe("a save", () => {
  test("is committed under a pseudonym, shows at once and purges its page", async () => {
    const wiki = await testBackend({ files });
    const text = `${TEXT}\nHolly keeps its leaves all year.\n`;
    const saved = await save(
      wiki,
      { text, summary: "Add holly", baseRevision: (await read(wiki)).revision },
      { ip: "203.0.113.77" },
    );

    expect(saved).toMatchObject({
      status: 200,
      body: { status: "saved", revision: wiki.git("rev-parse", "HEAD") },
    });
    expect(await read(wiki)).toEqual({ title: "Hedges", text, revision: saved.body.revision });
    expect(readFileSync(join(wiki.dir, "pages/Hedges.md"), "utf8")).toBe(text);
    expect(wiki.git("log", "-1", "--format=%s")).toBe("Edit Hedges: Add holly");
    expect(wiki.git("log", "--format=raw")).not.toContain("203.0.113");
    expect(wiki.purges.flat()).toContain(contentTag("pages/Hedges.md"));
    expect(wiki.purges.flat()).not.toContain(existenceTag("pages/Hedges.md"));
  });

  test.each(["123", "null", '{"a":1}', "", "a\r\nb"])("keeps the text %j exactly", async (text) => {
    const wiki = await testBackend();
    await save(wiki, { text, baseRevision: null }, { admin: true });
    expect((await read(wiki)).text).toBe(text);
    expect(wiki.purges.flat()).toContain(existenceTag("pages/Hedges.md"));
  });

  test("under another spelling of the title edits the same file", async () => {
    const wiki = await testBackend({ files: { "pages/Aa_Bb.md": TEXT } });
    const { title, revision } = await read(wiki, "aa%20bb");
    await save(wiki, { text: "New.", baseRevision: revision }, { title: "AA-BB", admin: true });
    expect(title).toBe("Aa_Bb");
    expect(wiki.git("ls-files", "pages")).toBe("pages/Aa_Bb.md");
    expect(wiki.git("show", "HEAD:pages/Aa_Bb.md")).toBe("New.");
  });

  test("sent again makes one commit, even after someone has changed the same line", async () => {
    const wiki = await testBackend({ files });
    const edit = {
      text: TEXT.replace("May", "late May"),
      baseRevision: (await read(wiki)).revision,
    };
    const first = await save(wiki, edit);
    await save(
      wiki,
      { text: TEXT.replace("May", "June"), baseRevision: first.body.revision },
      { admin: true },
    );
    expect((await save(wiki, edit)).body).toEqual(first.body);
    expect(commits(wiki)).toBe(3);
  });

  test("that repeats an edit which was reverted is a new edit", async () => {
    const wiki = await testBackend({ files });
    for (const text of ["One.", TEXT, "One."]) {
      await save(wiki, { text, baseRevision: (await read(wiki)).revision }, { admin: true });
    }
    expect(commits(wiki)).toBe(4);
  });
});

describe("a stale base", () => {
  test("merges with a change to another paragraph", async () => {
    const wiki = await testBackend({ files });
    const { revision: baseRevision } = await read(wiki);
    await Promise.all([
      save(wiki, { text: TEXT.replace("May", "late May"), baseRevision }),
      save(
        wiki,
        { text: TEXT.replace("catkins", "yellow catkins"), baseRevision },
        { ip: "198.51.100.1" },
      ),
    ]);
    expect((await read(wiki)).text).toBe(
      TEXT.replace("May", "late May").replace("catkins", "yellow catkins"),
    );
  });

  test("merges with a push that the wiki has not seen yet", async () => {
    const wiki = await testBackend({ files });
    const { revision: baseRevision } = await read(wiki);
    await commitFiles(wiki.content, { "pages/Hedges.md": TEXT.replace("May", "June") });
    await save(wiki, { text: TEXT.replace("catkins", "long catkins"), baseRevision });
    expect((await read(wiki)).text).toBe(
      TEXT.replace("May", "June").replace("catkins", "long catkins"),
    );
  });

  test("never overwrites: an overlap, a second creation and an unknown revision all conflict", async () => {
    const wiki = await testBackend({ files });
    const { revision: stale } = await read(wiki);
    const currentText = TEXT.replace("May", "June");
    const { body } = await save(wiki, { text: currentText, baseRevision: stale });
    for (const baseRevision of [stale, null, "0".repeat(40), "--all", ""]) {
      expect(await save(wiki, { text: TEXT.replace("May", "April"), baseRevision })).toMatchObject({
        status: 409,
        body: {
          error: {
            code: "edit-conflict",
            conflict: { currentText, currentRevision: body.revision },
          },
        },
      });
    }
    expect(commits(wiki)).toBe(2);
  });

  test("does not bring back a deleted page unasked", async () => {
    const wiki = await testBackend({ files });
    const { revision: baseRevision } = await read(wiki);
    await callApi(wiki, "DELETE", "/api/pages/Hedges", { admin: true });
    expect(
      (await save(wiki, { text: "More.", baseRevision })).body.error.conflict.currentText,
    ).toBeNull();
  });
});

test("bad input gets the documented error and makes no commit", async () => {
  const wiki = await testBackend({ files });
  const edit = { text: "Fine.", baseRevision: null };
  const manyLinks = Array.from({ length: 5001 }, (_, n) => `https://example.org/${n}`).join("\n");
  const cases = [
    ["New", { body: "{not json" }, 400, "invalid-request"],
    ["New", { json: [] }, 400, "invalid-request"],
    ["New", { json: { text: "No base." } }, 400, "invalid-request"],
    ["New", { json: { ...edit, text: 7 } }, 400, "invalid-request"],
    ["New", { json: { ...edit, text: "a\0b" } }, 400, "invalid-request"],
    ["..%2Fsettings.json", { json: edit }, 400, "invalid-title"],
    ["%ff", { json: edit }, 400, "invalid-title"],
    ["", { json: edit }, 400, "invalid-title"],
    ["New", { json: { ...edit, text: "é".repeat(256 * 1024 + 1) } }, 413, "too-large"],
    ["New", { json: { ...edit, summary: "s".repeat(501) } }, 413, "too-large"],
    ["New", { json: { ...edit, text: manyLinks } }, 413, "too-large"],
    [
      "New",
      { json: { ...edit, text: `https://example.org/${"a".repeat(8192)}` } },
      413,
      "too-large",
    ],
    ["New", { json: edit, headers: { origin: "https://elsewhere.test" } }, 403, "forbidden"],
    ["New", { json: edit, headers: { authorization: "Bearer wrong" } }, 401, "unauthenticated"],
  ];
  for (const [title, options, status, code] of cases) {
    expect(await callApi(wiki, "PUT", "/api/pages/".concat(title), options)).toMatchObject({
      status,
      body: { error: { code } },
    });
  }
  expect((await callApi(wiki, "GET", "/api/pages/New")).status).toBe(404);
  expect(commits(wiki)).toBe(1);
});

describe("settings", () => {
  const patch = (wiki, json) => callApi(wiki, "PATCH", "/api/settings", { json, admin: true });
  const current = async (wiki) =>
    (await callApi(wiki, "GET", "/api/settings", { admin: true })).body;

  test("a patch is one commit of only what changed, and null brings back the default", async () => {
    const wiki = await testBackend();
    await patch(wiki, {
      site: { name: "Orchard" },
      throttle: { limits: { edit: { ip: [2, 60] } } },
    });
    expect(JSON.parse(wiki.git("show", "HEAD:settings.json"))).toEqual({
      site: { name: "Orchard" },
      throttle: { limits: { edit: { ip: [2, 60] } } },
    });
    expect((await current(wiki)).throttle.limits.edit).toMatchObject({
      ip: [2, 60],
      user: [90, 60],
    });
    await patch(wiki, { site: { name: null } });
    expect((await current(wiki)).site.name).toBe("Hedgerow");
  });

  test("a wrong value or an unknown name is refused by field", async () => {
    const wiki = await testBackend();
    expect((await patch(wiki, { site: { name: 5 } })).body.error.fields).toHaveProperty([
      "site.name",
    ]);
    expect((await patch(wiki, { sight: {} })).body.error.message).toContain("sight");
    expect((await patch(wiki, [])).status).toBe(400);
    expect(commits(wiki)).toBe(1);
  });

  test("a patch that is no object, looks like an error or breaks the name's line is a 400", async () => {
    const wiki = await testBackend();
    for (const json of [[], { status: "refused" }, { site: { name: "One\ntwo" } }]) {
      const reply = await callApi(wiki, "PATCH", "/api/settings", { admin: true, json });
      expect(reply).toMatchObject({ status: 400, body: { error: { code: "invalid-request" } } });
    }
  });

  test("two patches at once both count", async () => {
    const wiki = await testBackend();
    await Promise.all([
      patch(wiki, { site: { name: "Orchard" } }),
      patch(wiki, { site: { language: "de" } }),
    ]);
    expect((await current(wiki)).site).toMatchObject({ name: "Orchard", language: "de" });
  });

  test("a broken file pushed through git leaves the last good settings, and a patch mends it", async () => {
    const wiki = await testBackend({ settings: { site: { name: "Orchard" } } });
    await commitFiles(wiki.content, { "settings.json": "{ broken" });
    await catchUp(wiki);
    expect((await current(wiki)).site.name).toBe("Orchard");
    await patch(wiki, { site: { language: "de" } });
    expect(JSON.parse(wiki.git("show", "HEAD:settings.json"))).toEqual({
      site: { name: "Orchard", language: "de" },
    });
  });

  test("the pages folder can be an existing site's", async () => {
    const wiki = await testBackend({
      files: { "src/content/Hedges.md": TEXT },
      settings: { site: { pagesFolder: "src/content" } },
    });
    await save(wiki, { text: "New.", baseRevision: (await read(wiki)).revision }, { admin: true });
    expect(wiki.git("show", "HEAD:src/content/Hedges.md")).toBe("New.");
  });
});

describe("lists", () => {
  const PATH = "/api/lists/spam-blacklist";
  const put = (wiki, body, query = "") => callApi(wiki, "PUT", PATH + query, { body, admin: true });

  test("only an admin saves one, and it is in force when the call answers", async () => {
    const wiki = await testBackend();
    expect((await callApi(wiki, "PUT", PATH, { body: "x" })).status).toBe(401);
    await put(wiki, Buffer.from("\ufeff\\bspam\\.test\\b\r\n", "utf16le"));
    expect((await callApi(wiki, "GET", PATH)).body).toBe("\\bspam\\.test\\b\n");
    expect(await save(wiki, { text: "See http://spam.test/", baseRevision: null })).toMatchObject({
      status: 422,
      body: { error: { code: "spam-link", matches: ["spam.test"] } },
    });
  });

  test("added rules cannot take one past its limit, where it could no longer be saved", async () => {
    const full = `# ${"x".repeat(4 * 2 ** 20 - 3)}\n`;
    const wiki = await testBackend({ files: { "lists/email-whitelist.txt": full } });
    const request = { admin: true, json: { rules: ["good\\.test"] } };
    const reply = await callApi(wiki, "POST", "/api/lists/email-whitelist/rules", request);
    expect(reply.status).toBe(413);
  });

  test("invalid lines are refused by number", async () => {
    const wiki = await testBackend();
    expect(await put(wiki, "fine\\.test\n(\n.*\n")).toMatchObject({
      status: 422,
      body: { error: { code: "invalid-list", lines: [2, 3] } },
    });
  });

  test("two admins who add to the same end lose nothing", async () => {
    const wiki = await testBackend({ files: { "lists/spam-blacklist.txt": "a\\.test\n" } });
    const base = `?baseRevision=${(await callApi(wiki, "GET", PATH)).headers.get("hedgerow-revision")}`;
    await Promise.all([
      put(wiki, "a\\.test\nb\\.test\n", base),
      put(wiki, "a\\.test\nc\\.test\n", base),
    ]);
    await callApi(wiki, "POST", `${PATH}/rules`, {
      json: { rules: ["a\\.test", "d\\.test"] },
      admin: true,
    });
    expect((await callApi(wiki, "GET", PATH)).body.trim().split("\n").sort()).toEqual([
      "a\\.test",
      "b\\.test",
      "c\\.test",
      "d\\.test",
    ]);
  });
});
