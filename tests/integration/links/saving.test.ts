import { describe, expect, test } from "vitest";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { isEmailBlacklisted } from "../../../src/editing/lists/email.ts";
import { loadSettings } from "../../../src/storage/settings-store.ts";
import { readLog } from "../../../src/storage/logs.ts";
import { callApi, testBackend, visitAs } from "../../support/backend.ts";

const SPAM = "\\bspam\\.test\\b";

function wikiWith(links = {}, files = {}, others = {}) {
  return testBackend({
    files: { "lists/spam-blacklist.txt": `# ours\n${SPAM}\n`, ...files },
    settings: {
      links: { sources: [], ...links },
      throttle: { mode: "off" },
      vandal: { mode: "off" },
      ...others,
    },
  });
}

async function save(backend, title, text, { summary, admin } = {}) {
  const page = await callApi(backend, "GET", `/api/pages/${title}`);
  const json = { text, summary, baseRevision: page.body.revision ?? null };
  return callApi(backend, "PUT", `/api/pages/${title}`, { json, admin });
}

const putList = (backend, name, body) =>
  callApi(backend, "PUT", `/api/lists/${name}`, { body, admin: true });

describe("a save", () => {
  test("is refused for a listed link in any form that a reader can click", async () => {
    const backend = await wikiWith();
    const forms = [
      "[inline](http://spam.test/)",
      "[reference][1]\n\n[1]: http://spam.test/",
      "<http://spam.test/>",
      "Bare http://spam.test/ in prose",
      "![image](https://spam.test/a.png)",
      '<a href="http://sp&#97;m.test/">HTML</a>',
      '<img src="//spam.test/a.png">',
      "[user](http://u@spam.test/)",
      "[dot](http://spam。test/)",
      "| a |\n|---|\n| [cell](http://spam.test) |",
      "Note[^1]\n\n[^1]: http://spam.test/",
    ];
    for (const text of forms) {
      const { status, body } = await save(backend, "Forms", text);
      expect([status, body.error?.code, body.error?.matches], text).toEqual([
        422,
        "spam-link",
        ["spam.test"],
      ]);
    }
    expect((await save(backend, "Forms", "`http://spam.test/` is code")).status).toBe(200);
  });

  test("names every offending link in the admin's wording, and logs each", async () => {
    const backend = await wikiWith({ message: "Nicht erlaubt: {links}" });
    const { body } = await save(
      backend,
      "Home",
      "http://spam.test/1 http://ok.test http://a.spam.test/2",
    );
    expect(body.error.message).toBe("Nicht erlaubt: http://spam.test/1, http://a.spam.test/2");
    const log = await readLog(backend.db, "links");
    expect(log).toHaveLength(2);
    expect(log.find(({ details }) => details.url === "http://spam.test/1")).toMatchObject({
      action: "refused",
      editor: (await visitAs(backend, "anonymous")).editor.name,
      page: "Home",
      details: { rule: SPAM, line: 2, source: "spam-blacklist" },
    });
  });

  test("answers for its added links and its summary, not for links that were there", async () => {
    const old = "See http://spam.test/old\n";
    const backend = await wikiWith({}, { "pages/Home.md": old });
    expect((await save(backend, "Home", `${old}\nhttp://spam.test/new`)).body.error.links).toEqual([
      "http://spam.test/new",
    ]);
    expect(
      (await save(backend, "Home", `${old}\nMore.`, { summary: "via http://spam.test" })).status,
    ).toBe(422);
    expect((await save(backend, "Home", `${old}\nMore.`)).status).toBe(200);
  });

  test("is filtered for admins too, and skipped only with sboverride", async () => {
    const backend = await wikiWith();
    expect((await save(backend, "Home", "http://spam.test", { admin: true })).status).toBe(422);
    const visit = await visitAs(backend, "trusted");
    visit.editor.rights = [...visit.editor.rights, "sboverride"];
    const outcome = await savePage(visit, {
      title: "Home",
      text: "http://spam.test",
      summary: "",
      baseRevision: null,
    });
    expect(outcome.status).toBe("saved");
  });

  test("goes through in log mode, and the hit is logged", async () => {
    const backend = await wikiWith({ mode: "log" });
    expect((await save(backend, "Home", "http://spam.test")).status).toBe(200);
    expect(await readLog(backend.db, "links")).toMatchObject([{ action: "would-refuse" }]);
  });

  test("is refused, not let through, when a rule cannot finish", async () => {
    const backend = await wikiWith({}, { "lists/spam-blacklist.txt": "(?<n>a+)+\\k<n>\\d" });
    const { status, body } = await save(backend, "Home", `http://${"a".repeat(60)}.test/1`);
    expect([status, body.error.message]).toEqual([
      422,
      expect.stringContaining("could not be checked"),
    ]);
  });
});

describe("a list", () => {
  test("is in force when its save answers, in any encoding", async () => {
    const backend = await wikiWith();
    const text = "# café\r\nbücher\\.test\rother\\.test\r\n";
    const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
    for (const body of [
      Buffer.from(`\ufeff${text}`),
      utf16,
      Buffer.from(utf16).swap16(),
      Buffer.from(text, "latin1"),
      Buffer.concat([Buffer.from(text), Buffer.from("# café\n", "latin1")]),
    ]) {
      await putList(backend, "spam-blacklist", "unrelated\\.test");
      expect((await putList(backend, "spam-blacklist", body)).status).toBe(200);
      const refused = await save(backend, "Home", "[a](http://bücher.test) http://other.test");
      expect(refused.body.error.matches).toEqual(["bücher.test", "other.test"]);
    }
    await putList(backend, "spam-whitelist", "other\\.test/fine");
    expect((await save(backend, "Home", "http://other.test/fine")).status).toBe(200);
  });

  test("with invalid or match-everything lines is refused by their numbers", async () => {
    const { status, body } = await putList(
      await wikiWith(),
      "spam-blacklist",
      "ok\\.test\n(\n\n.*\n",
    );
    expect([status, body.error.code, body.error.lines]).toEqual([422, "invalid-list", [2, 4]]);
  });

  test("pushed with such lines keeps its other rules and blocks no good link", async () => {
    const backend = await wikiWith({}, { "lists/spam-blacklist.txt": `(\n.*\n${SPAM}` });
    expect((await save(backend, "Home", "http://spam.test")).status).toBe(422);
    expect((await save(backend, "Home", "http://ok.test")).status).toBe(200);
  });

  test("of emails refuses an address unless it is whitelisted", async () => {
    const files = {
      "lists/email-blacklist.txt": "@throwaway\\.test$",
      "lists/email-whitelist.txt": "^friend@",
    };
    const backend = await wikiWith({}, files);
    const settings = await loadSettings(backend);
    const emails = ["a@throwaway.test", "friend@throwaway.test", "a@ok.test"];
    const verdicts = await Promise.all(
      emails.map((email) => isEmailBlacklisted(backend, settings, email)),
    );
    expect(verdicts).toEqual([true, false, false]);
  });
});

test("pages and files can be sources, and only admins can then edit such a page", async () => {
  const page = (rule) => `---\ntitle: Bad sites\n---\n# Bad sites\n\`\`\`\n${rule}\n\`\`\`\n`;
  const backend = await wikiWith(
    { sources: ["page:bad_sites", "file:lists/extra.txt"] },
    { "pages/Bad sites.md": page("paged\\.test"), "lists/extra.txt": "filed\\.test" },
  );
  await save(backend, "Home", "http://paged.test http://filed.test http://a---b.test");
  const logged = (await readLog(backend.db, "links")).map(
    ({ details }) => `${details.source} ${details.line}`,
  );
  expect(logged.sort()).toEqual(["file:lists/extra.txt 1", "page:bad_sites 6"]);

  expect((await save(backend, "Bad sites", "")).body.error.code).toBe("protected");
  expect((await save(backend, "Bad sites", page("newer\\.test"), { admin: true })).status).toBe(
    200,
  );
  expect(
    (await save(backend, "Home", "http://paged.test http://newer.test")).body.error.matches,
  ).toEqual(["newer.test"]);
});

describe("the warning before a save", () => {
  const check = (backend, json) => callApi(backend, "POST", "/api/links/check", { json });

  test("names the added links that would be refused, and logs nothing", async () => {
    const backend = await wikiWith({}, { "pages/Home.md": "http://spam.test/old" });
    const text = "http://spam.test/old http://spam.test/new http://ok.test";
    expect((await check(backend, { title: "Home", text })).body).toMatchObject({
      links: ["http://spam.test/new"],
      matches: ["spam.test"],
    });
    expect((await check(backend, { text: "http://ok.test" })).body).toEqual({
      links: [],
      matches: [],
      message: null,
    });
    expect((await check(backend, { title: "..", text })).status).toBe(400);
    expect(await readLog(backend.db, "links")).toEqual([]);
  });

  test("is throttled as a preview", async () => {
    const backend = await wikiWith(
      {},
      {},
      { throttle: { limits: { preview: { ip: [1, 3600] } } } },
    );
    expect((await check(backend, { text: "" })).status).toBe(200);
    expect((await check(backend, { text: "" })).status).toBe(429);
  });
});

test("api.php gives MediaWiki's replies to GET and POST", async () => {
  const backend = await wikiWith();
  const get = async (query) =>
    (await callApi(backend, "GET", `/api.php?format=json&action=${query}`)).body;
  const listed = { spamblacklist: { result: "blacklisted", matches: ["spam.test"] } };
  expect(await get("spamblacklist&url=http://ok.test")).toEqual({
    spamblacklist: { result: "ok" },
  });
  expect(
    await get("spamblacklist&url=http://ok.test|http://spam.test/1|http://spam.test/2"),
  ).toEqual(listed);
  expect(await get("spamblacklist&url=%1Fhttp://ok.test/|%1Fhttp://spam.test")).toEqual(listed);
  expect((await get("spamblacklist")).error.code).toBe("missingparam");
  expect((await get(`spamblacklist&url=${"a|".repeat(50)}a`)).error.code).toBe("toomanyvalues");
  expect((await get("query")).error.code).toBe("badvalue");
  const body = new URLSearchParams({ action: "spamblacklist", url: "http://spam.test" });
  expect((await callApi(backend, "POST", "/api.php", { body })).body).toEqual(listed);
  expect((await callApi(backend, "POST", "/api.php?action=spamblacklist")).body.error.code).toBe(
    "missingparam",
  );
});
