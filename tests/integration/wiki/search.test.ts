import { describe, expect, test, vi } from "vitest";
import { catchUp } from "../../../src/editing/catch-up.ts";
import { deletePage } from "../../../src/editing/operations/delete-page.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { DEFAULT_SETTINGS } from "../../../src/settings/schema.ts";
import { allCategories, categoryMembers } from "../../../src/wiki/search/categories.ts";
import { searchPages } from "../../../src/wiki/search/search.ts";
import { backlinks } from "../../../src/wiki/search/titles.ts";
import { callApi, commitFiles, testBackend, visitAs } from "../../support/backend.ts";

const asFiles = (pages) =>
  Object.fromEntries(Object.entries(pages).map(([title, text]) => [`pages/${title}.md`, text]));
const wikiWith = (pages, options) => testBackend({ files: asFiles(pages), ...options });
const numbered = (count, word) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`P${n}`, `${word} n${n}x`]));
const search = (backend, query, paging) => searchPages(backend, DEFAULT_SETTINGS, query, paging);
const titles = async (backend, query) =>
  (await search(backend, query)).results.map(({ title }) => title);

/** Another function instance: the same Redis and git, and nothing in memory. */
function newInstance(backend, changes = {}) {
  const content = { ...backend.content, readAll: vi.fn(backend.content.readAll) };
  return { ...backend, db: { ...backend.db }, content, ...changes };
}

async function save(backend, title, text) {
  const { body } = await callApi(backend, "GET", `/api/pages/${title}`);
  const json = { text, baseRevision: body.revision ?? null };
  expect((await callApi(backend, "PUT", `/api/pages/${title}`, { json, admin: true })).status).toBe(
    200,
  );
}

test("search finds words as people type them, in any script", async () => {
  const backend = await wikiWith({
    Hedges: "A **hawthorn** hedge shelters sparrows. Call `tsc --strict`.\n\n<!-- unseen -->",
    Birds:
      "---\nsecret: classified\n---\nSparrows nest in hedges, hedges and more hedges. Room 1234.",
    Köln: "Die Straße am Café.",
    "C++": "Templates.",
    C: "Pointers.",
    中文: "维基百科是一个自由的百科全书，使用Markdown写成。",
    한국어: "서울은 대한민국의 수도입니다.",
    日本語: "東京タワーに行きました。",
    عربي: "ذهب أَحْمَد إلى المدرسة وكتاب معه.",
    "🎉": "",
  });
  const expected = {
    HAWTHORN: ["Hedges"],
    hedges: ["Hedges", "Birds"],
    "sparrows nest": ["Birds"],
    "sparrows pointers": [],
    hawth: ["Hedges"],
    hawhtorn: ["Hedges"],
    "hawtorn shelers": ["Hedges"],
    tamplatez: ["C++"],
    1235: [],
    "--strict": ["Hedges"],
    unseen: [],
    classified: [],
    "koln strasse cafe": ["Köln"],
    "c++": ["C++"],
    百科全书: ["中文"],
    书: ["中文"],
    自由百科: ["中文"],
    ｍａｒｋｄｏｗｎ: ["中文"],
    北京大学: [],
    대한민국: ["한국어"],
    서울에서: ["한국어"],
    ﾀﾜｰ: ["日本語"],
    احمد: ["عربي"],
    مدرسة: ["عربي"],
    الكتاب: ["عربي"],
    "🎉": ["🎉"],
    "(*\\": [],
    "": [],
  };
  const found = {};
  for (const query of Object.keys(expected)) found[query] = await titles(backend, query);
  expect(found).toEqual(expected);
});

test("a result shows the passage that matched, even at the end of a long page", async () => {
  const backend = await wikiWith({
    Long: `A fox. ${"Filler words here. ".repeat(9000)}The *quick* fox <b>jumps</b>.`,
    中: "这是自由的百科全书",
  });
  const { body } = await callApi(backend, "GET", "/api/search?q=quikc+fox");
  expect(body.results[0]).toMatchObject({ title: "Long", url: "/wiki/Long" });
  expect(body.results[0].snippet).toMatch(/^….{0,60}The quick fox jumps\.$/);
  const marked = ({ parts }) => parts.filter(({ match }) => match).map(({ text }) => text);
  expect(marked(body.results[0])).toEqual(["quick", "fox"]);
  expect(marked((await search(backend, "百科全书")).results[0])).toEqual(["百科全书"]);
});

test("results come in pages, and a bad limit is refused", async () => {
  const backend = await wikiWith(numbered(25, "word"));
  const { body } = await callApi(backend, "GET", "/api/search?q=word&offset=20");
  expect([body.total, body.results.length]).toEqual([25, 5]);
  expect((await callApi(backend, "GET", "/api/search?q=word&limit=0")).status).toBe(400);
});

describe("the index", () => {
  test("knows an edit, a move and a deletion at once, on every instance", async () => {
    const backend = await wikiWith({ One: "apple" });
    const other = newInstance(backend);
    expect(await titles(other, "apple")).toEqual(["One"]);
    await save(backend, "One", "banana");
    expect([await titles(other, "apple"), await titles(other, "banana")]).toEqual([[], ["One"]]);
    const admin = await visitAs(backend, "admin");
    await movePage(admin, { title: "One", to: "Two", summary: "" });
    expect(await titles(other, "banana")).toEqual(["Two"]);
    await deletePage(admin, { title: "Two", summary: "" });
    expect([await titles(other, "banana"), await titles(newInstance(backend), "banana")]).toEqual([
      [],
      [],
    ]);
  });

  test("stays right through many edits, and a large push", async () => {
    const backend = await wikiWith(numbered(3, "old"));
    for (let round = 0; round < 11; round++) {
      await save(backend, `P${round % 2}`, `round r${round}x`);
      expect(await titles(backend, `r${round}x`)).toEqual([`P${round % 2}`]);
    }
    expect([await titles(backend, "old"), await titles(backend, "r3x")]).toEqual([["P2"], []]);
    await commitFiles(backend.content, asFiles(numbered(220, "pushed")));
    await catchUp(backend);
    expect([(await search(backend, "pushed")).total, await titles(backend, "round")]).toEqual([
      220,
      [],
    ]);
  });

  test("reaches a new instance from Redis, and comes back by itself after a wipe", async () => {
    const backend = await wikiWith(numbered(120, "word"));
    const readsGit = async () => {
      const instance = newInstance(backend);
      expect((await search(instance, "n7x")).results).toMatchObject([
        { title: "P7", snippet: "word n7x" },
      ]);
      await backend.settled();
      return instance.content.readAll.mock.calls.length;
    };
    expect([await readsGit(), await readsGit()]).toEqual([1, 0]);
    await search(backend, "word");
    await backend.db.redis.del(...(await backend.db.redis.keys(backend.db.key("*"))));
    expect([await readsGit(), await readsGit()]).toEqual([1, 0]);
    await save(backend, "P1", "afterwards");
    expect(await titles(backend, "afterwards")).toEqual(["P1"]);
  });

  test("answers from git while Redis is down", async () => {
    const backend = await wikiWith({ One: "apple pie" });
    const redis = new Proxy({}, { get: () => () => Promise.reject(new Error("down")) });
    const instance = newInstance(backend, {
      db: { ...backend.db, redis },
      later: (work) => work.catch(() => {}),
    });
    expect((await search(instance, "apple")).results).toMatchObject([{ snippet: "apple pie" }]);
  });

  test("that takes too long to build says so, and is finished by later searches", async () => {
    const backend = await wikiWith(numbered(20, "word"));
    let now = 0;
    const slow = newInstance(backend, { db: { ...backend.db, clock: () => (now += 10_000) } });
    expect(await search(slow, "word")).toMatchObject({ complete: false, total: 4 });
    expect(await search(slow, "word")).toMatchObject({ complete: true, total: 20 });
  });
});

test("backlinks follow links as a reader would", async () => {
  const backend = await wikiWith({
    "Guide/Target": "[[Guide/Target]]",
    "Guide/Near": "[[target#part]]",
    Relative: "[a](Guide/Target.md)",
    Moved: "#REDIRECT [[Guide/Target]]",
    Code: "`[[Guide/Target]]`",
  });
  const from = async (title) =>
    (await backlinks(backend, DEFAULT_SETTINGS, title)).map((link) => link.title);
  expect((await callApi(backend, "GET", "/api/backlinks/Guide/Target")).body.backlinks).toEqual([
    { title: "Guide/Near", redirect: false },
    { title: "Moved", redirect: true },
    { title: "Relative", redirect: false },
  ]);
  await save(backend, "Target", "Takes over the short link.");
  expect([await from("Guide/Target"), await from("Target")]).toEqual([
    ["Moved", "Relative"],
    ["Guide/Near"],
  ]);
});

test("title completion puts the titles that start so first", async () => {
  const backend = await wikiWith({
    Reinstall: "",
    "Guide/Install": "",
    "Ínstall-notes": "",
    Other: "",
  });
  const { body } = await callApi(backend, "GET", "/api/titles?q=inst");
  expect(body.titles).toEqual(["Ínstall-notes", "Guide/Install", "Reinstall"]);
});

test("a whole address comes before its parts, and quotes make a phrase", async () => {
  const backend = await wikiWith({
    Near: "192.168.10.1 and 192.168.10.1, the oak old gate. 百科维基",
    True: "Among many other words here, the printer is at 192.168.1.10. An *old* Oak. 维基百科",
    "Old oak": "",
  });
  expect(await titles(backend, "192.168.1.10")).toEqual(["True", "Near"]);
  expect(await titles(backend, '"192.168.1.10"')).toEqual(["True"]);
  expect(await titles(backend, "“old oak”")).toEqual(["Old oak", "True"]);
  expect(await titles(backend, 'printer "old oak"')).toEqual(["True"]);
  expect(await titles(backend, '"基百"')).toEqual(["True"]);
  expect(await search(backend, '"old oa"')).toMatchObject({ total: 0 });
  expect(await titles(backend, '"gate')).toEqual(["Near"]);
});

test("tags put a page in a category, however they are spelled, until an edit takes them away", async () => {
  const tagged = (tags) => `---\ntags: [${tags}]\n---\nText.`;
  const backend = await wikiWith({ Oak: tagged("Big trees, Big"), Ash: tagged("big-trees") });
  const members = async () =>
    (await categoryMembers(backend, DEFAULT_SETTINGS, "Big_trees")).titles;
  expect(await members()).toEqual(["Ash", "Oak"]);
  await save(backend, "Oak", "Text.");
  expect(await members()).toEqual(["Ash"]);
  expect(await allCategories(backend, DEFAULT_SETTINGS)).toEqual([{ tag: "big-trees", size: 1 }]);
});
