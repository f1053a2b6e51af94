import { describe, expect, test } from "vitest";
import { readAccount } from "../../../src/accounts/account.ts";
import { createAccount } from "../../../src/accounts/registry.ts";
import { sessionCookies } from "../../../src/accounts/session.ts";
import { openVisit } from "../../../src/accounts/open-visit.ts";
import { DAY, HOUR, SECOND } from "../../../src/core/clock.ts";
import { rollbackPage } from "../../../src/editing/operations/revert.ts";
import { approveHeld, listHeld, rejectHeld } from "../../../src/moderation/review/review.ts";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { readLog } from "../../../src/storage/logs.ts";
import { explainScore, readLedger } from "../../../src/defences/vandal/ledger.ts";
import { readPage } from "../../../src/wiki/page.ts";
import { testBackend, visitAs } from "../../support/backend.ts";
import { ABUSE, CODE, OTHER_LANGUAGES, PAGE, SENTENCES } from "../../support/sample-edits.ts";

const TITLES = ["One", "Two", "Three", "Four", "Five"];
const FILES = {
  ...Object.fromEntries(TITLES.map((title) => [`pages/${title}.md`, PAGE])),
  "lists/spam-blacklist.txt": "\\bspam\\.example\\b\n\\btinyurl\\.com\\b\n",
  "lists/spam-whitelist.txt": "\\btinyurl\\.com\\b\n",
};

async function setUp(vandal = {}) {
  const time = { now: Date.UTC(2026, 0, 7) };
  // The throttle runs on the real clock, and has tests of its own.
  const settings = { vandal, throttle: { mode: "off" } };
  const wiki = await testBackend({ files: FILES, settings, clock: () => time.now });
  const [stranger, moderator] = [
    await visitAs(wiki, "anonymous"),
    await visitAs(wiki, "moderator"),
  ];
  const read = (title) => readPage(wiki, moderator.settings, title);

  /** Ten seconds after the last save. Gives the outcome's status, or a refusal's code. */
  const save = async (visit, title, change, summary = "") => {
    time.now += 10 * SECOND;
    const { text, revision } = await read(title);
    const edit = { title, text: change(text), summary, baseRevision: revision };
    const outcome = await savePage(visit, edit);
    return outcome.code ?? outcome.status;
  };
  const append = (visit, line, title = "One") => save(visit, title, (text) => `${text}\n${line}\n`);
  const blank = async (visit, titles) => {
    const outcomes = [];
    for (const title of titles) outcomes.push(await save(visit, title, () => "", "Tidy up"));
    return outcomes;
  };
  const scoreOf = async ({ editor }) =>
    explainScore(moderator.settings.vandal, await readLedger(wiki.db, editor.name), time.now);
  const logged = async () => (await readLog(wiki.db, "vandal")).map(({ action }) => action);
  return { wiki, time, stranger, moderator, read, append, blank, scoreOf, logged };
}

/** Makes an account, and gives a way to visit with the session that it has now. */
async function signUp(wiki, name) {
  await createAccount(wiki.db, { name });
  const session = await readAccount(wiki.db, name);
  const [cookie] = await sessionCookies(session, wiki.secret, wiki.db.clock());
  const headers = { cookie: `${cookie.name}=${cookie.value}` };
  return () =>
    openVisit(wiki, new Request("http://wiki.test", { method: "POST", headers }), "192.0.2.7");
}

describe("a script that blanks a page every 10 seconds", () => {
  test("publishes none, and is blocked at the fourth page", async () => {
    const { stranger, blank, read, logged } = await setUp();
    expect(await blank(stranger, TITLES)).toEqual(["held", "held", "held", "blocked", "blocked"]);
    for (const title of TITLES) expect((await read(title)).text).toBe(PAGE);
    expect(await logged()).toContain("blocked");
  });

  test("blocks its own address only, until the block ends", async () => {
    const { wiki, time, stranger, blank, append } = await setUp({ blockHours: 3 });
    await blank(stranger, TITLES);
    const neighbour = await visitAs(wiki, "anonymous", { address: "192.0.2.2" });
    expect(await append(neighbour, SENTENCES[0])).toBe("saved");
    time.now += 2.5 * HOUR;
    expect(await append(stranger, SENTENCES[1])).toBe("blocked");
    time.now += HOUR;
    expect(await append(stranger, SENTENCES[1])).toBe("saved");
  });

  test.each([
    [false, "signed-out"],
    [true, "disabled"],
  ])("ends an account's sessions, with disableVandals %s", async (disableVandals, action) => {
    const { wiki, blank, logged } = await setUp({ disableVandals });
    const visit = await signUp(wiki, "Mallory");
    const outcomes = await blank(await visit(), TITLES.slice(0, 4));
    expect(outcomes).toEqual(["held", "held", "held", "blocked"]);
    expect(await visit()).toMatchObject({ code: "unauthenticated" });
    expect((await readAccount(wiki.db, "Mallory")).disabled).toBe(disableVandals);
    expect(await logged()).toContain(action);
  });

  test("is not scored when the editor is trusted", async () => {
    const { wiki, blank, scoreOf } = await setUp();
    const trusted = await visitAs(wiki, "trusted");
    expect(await blank(trusted, TITLES)).toEqual(Array(5).fill("saved"));
    expect((await scoreOf(trusted)).parts).toEqual([]);
  });

  test("is only logged in log mode", async () => {
    const { stranger, blank, logged } = await setUp({ mode: "log" });
    expect(await blank(stranger, TITLES)).toEqual(Array(5).fill("saved"));
    expect(new Set(await logged())).toEqual(new Set(["would-hold", "would-stop"]));
  });
});

test("the edit that crosses the max score is not published, however harmless", async () => {
  const { stranger, append, read } = await setUp({ maxScore: 2 });
  expect(await append(stranger, SENTENCES[0])).toBe("saved");
  expect(await append(stranger, SENTENCES[1])).toBe("blocked");
  expect((await read("One")).text).not.toContain(SENTENCES[1]);
});

test("twenty quick saves of prose, other scripts and code are all published", async () => {
  const { stranger, append, scoreOf } = await setUp();
  const lines = [...SENTENCES.slice(0, 6), ...OTHER_LANGUAGES.slice(-8), ...CODE.slice(0, 6)];
  for (const line of lines) expect(await append(stranger, line), line).toBe("saved");
  expect((await scoreOf(stranger)).score).toBeLessThan(75 / 2);
});

test("a link on the whitelist is not held for its domain", async () => {
  const { stranger, append } = await setUp();
  expect(await append(stranger, "[Map](http://www.tinyurl.com/)")).toBe("saved");
});

describe("the score is fed by", () => {
  const pointsOf = ({ parts }, wanted) => parts.find(({ kind }) => kind === wanted)?.points;

  test("link filter hits: a few are forgiven, and a long run is not", async () => {
    const { stranger, append } = await setUp();
    let links = 0;
    const hit = () => append(stranger, `https://spam.example/${++links}`);
    for (let count = 0; count < 5; count++) expect(await hit()).toBe("spam-link");
    expect(await append(stranger, SENTENCES[0])).toBe("saved");
    for (let count = 0; count < 5; count++) await hit();
    expect(await append(stranger, SENTENCES[1])).toBe("blocked");
  });

  test("rejections, which stop the next edit of someone with three", async () => {
    const { stranger, moderator, append } = await setUp();
    for (const line of ABUSE.slice(0, 3)) expect(await append(stranger, line)).toBe("held");
    await rejectHeld(moderator, { editor: stranger.editor.name });
    expect(await append(stranger, SENTENCES[0])).toBe("blocked");
  });

  test("rollbacks", async () => {
    const { stranger, moderator, append, scoreOf } = await setUp();
    await append(stranger, SENTENCES[0]);
    await rollbackPage(moderator, { title: "One", editor: stranger.editor.name });
    expect(pointsOf(await scoreOf(stranger), "rolled-back")).toBe(8);
  });

  test("approvals, which lower it", async () => {
    const { stranger, moderator, append, scoreOf } = await setUp();
    await append(stranger, ABUSE[0]);
    const { score: whileHeld } = await scoreOf(stranger);
    const [{ id }] = await listHeld(moderator);
    await approveHeld(moderator, { id });
    expect((await scoreOf(stranger)).score).toBeLessThan(whileHeld / 2);
  });

  test("good edits of an earlier day, which lower it", async () => {
    const { time, stranger, append, scoreOf } = await setUp();
    for (const line of SENTENCES.slice(0, 3)) await append(stranger, line);
    time.now += DAY;
    expect((await scoreOf(stranger)).history).toBeCloseTo(0.94);
  });
});
