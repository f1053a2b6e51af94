import { describe, expect, test } from "vitest";
import { readAccount } from "../../../src/accounts/account.ts";
import { addBlock } from "../../../src/accounts/blocks.ts";
import { createAccount } from "../../../src/accounts/registry.ts";
import { disableAccount } from "../../../src/accounts/sanctions.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { approveHeld, listHeld, rejectHeld } from "../../../src/moderation/review/review.ts";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { StoreUnavailable } from "../../../src/storage/content-store.ts";
import { explainScore, readLedger } from "../../../src/defences/vandal/ledger.ts";
import { readPage } from "../../../src/wiki/page.ts";
import { testBackend, visitAs } from "../../support/backend.ts";
import { PAGE, SENTENCES } from "../../support/sample-edits.ts";

const TITLES = ["One", "Two", "Three", "Four", "Five"];
const files = {
  ...Object.fromEntries(TITLES.map((title) => [`pages/${title}.md`, PAGE])),
  "lists/spam-blacklist.txt": "\\bspam\\.example\\b\n",
};
const nameOf = (outcome) => outcome.code ?? outcome.status;

async function setUp(settings = {}) {
  const wiki = await testBackend({ files, settings: { throttle: { mode: "off" }, ...settings } });
  const stranger = await visitAs(wiki, "anonymous");
  const moderator = await visitAs(wiki, "moderator");
  const editOf = async (title, text) => {
    const { revision } = await readPage(wiki, stranger.settings, title);
    return { title, text, baseRevision: revision };
  };
  const blank = async (visit, titles) => {
    const outcomes = [];
    for (const title of titles) outcomes.push(await savePage(visit, await editOf(title, "")));
    return outcomes;
  };
  const addLine = async (visit) =>
    nameOf(await savePage(visit, await editOf("Five", `${PAGE}\n${SENTENCES[0]}\n`)));
  const scored = async ({ editor }) => {
    await wiki.settled();
    const ledger = await readLedger(wiki.db, editor.name);
    return explainScore(stranger.settings.vandal, ledger, Date.now()).parts.map(({ kind }) => kind);
  };
  return { wiki, stranger, moderator, editOf, blank, addLine, scored };
}

describe("an edit is scored once however often it is sent", () => {
  test("when it is held, in turn or all at once", async () => {
    const { stranger, blank, editOf, scored, addLine } = await setUp();
    const inTurn = await blank(stranger, Array(5).fill("One"));
    const edit = await editOf("Two", "");
    const atOnce = await Promise.all(Array.from({ length: 5 }, () => savePage(stranger, edit)));
    expect([...inTurn, ...atOnce].map(nameOf)).toEqual(Array(10).fill("held"));
    expect(await scored(stranger)).toEqual(["edit", "edit"]);
    expect(await addLine(stranger)).toBe("saved");
  });

  test("when the link filter refuses it", async () => {
    const { stranger, editOf, scored } = await setUp();
    const edit = await editOf("One", `${PAGE}\nhttps://spam.example/\n`);
    for (let n = 0; n < 12; n++) expect(nameOf(await savePage(stranger, edit))).toBe("spam-link");
    expect(await scored(stranger)).toEqual(["link-hit"]);
  });

  test("when it waits for the content store", async () => {
    const { wiki, stranger, addLine, scored } = await setUp();
    wiki.content.commit = () => Promise.reject(new StoreUnavailable("Down."));
    for (let n = 0; n < 3; n++) expect(await addLine(stranger)).toBe("queued");
    expect(await scored(stranger)).toEqual(["edit"]);
  });

  test("when it is a held move, which also waits only once", async () => {
    const { wiki, moderator, scored } = await setUp({ underAttackUntil: "2999-01-01T00:00:00Z" });
    const member = await visitAs(wiki, "autoconfirmed");
    const move = () => movePage(member, { title: "One", to: "First" });
    const first = await move();
    expect([first.status, await move()]).toEqual(["held", first]);
    expect([await scored(member), (await listHeld(moderator)).length]).toEqual([["move"], 1]);
  });
});

test("an edit that is published again after being undone is scored again", async () => {
  const { wiki, stranger, editOf, scored } = await setUp();
  const edit = await editOf("One", `${PAGE}\n${SENTENCES[0]}\n`);
  await savePage(stranger, edit);
  await savePage(await visitAs(wiki, "trusted"), await editOf("One", PAGE));
  expect(nameOf(await savePage(stranger, edit))).toBe("saved");
  expect(await scored(stranger)).toEqual(["edit", "edit"]);
});

describe("a 503 scores nothing", () => {
  test("from a full review queue", async () => {
    const { wiki, stranger, blank, scored } = await setUp({ review: { queueLimit: 1 } });
    await blank(await visitAs(wiki, "anonymous", { address: "198.51.100.1" }), ["One"]);
    expect((await blank(stranger, TITLES)).map(nameOf)).toEqual(Array(5).fill("unavailable"));
    expect(await scored(stranger)).toEqual([]);
  });

  test("from a fault in the commit", async () => {
    const { wiki, stranger, addLine, scored } = await setUp();
    wiki.content.commit = () => Promise.reject(new Error("The disk is full."));
    expect(await addLine(stranger)).toBe("unavailable");
    expect(await scored(stranger)).toEqual([]);
  });
});

describe("approval", () => {
  test("lifts a block that the edit caused, but a script that goes on is stopped again", async () => {
    const { wiki, stranger, moderator, blank, addLine } = await setUp();
    const outcomes = await blank(stranger, TITLES.slice(0, 4));
    expect(outcomes.map(nameOf)).toEqual(["held", "held", "held", "blocked"]);
    await approveHeld(moderator, { id: outcomes[0].id });
    expect(await addLine(stranger)).toBe("saved");
    expect((await blank(stranger, ["Five"])).map(nameOf)).toEqual(["blocked"]);
    expect(wiki.git("log", "-1", "--format=%an")).toBe(stranger.editor.name);
  });

  test("leaves a block that the editor's other edits earn by themselves", async () => {
    const { stranger, moderator, blank, addLine } = await setUp();
    const [first, second] = await blank(stranger, TITLES.slice(0, 4));
    await rejectHeld(moderator, { id: second.id });
    await approveHeld(moderator, { id: first.id });
    expect(await addLine(stranger)).toBe("blocked");
  });

  test("leaves a moderator's block", async () => {
    const { wiki, stranger, moderator, blank, addLine } = await setUp();
    const [{ id }] = await blank(stranger, TITLES.slice(0, 4));
    await addBlock(wiki.db, { target: stranger.editor.name, reason: "", by: "Mo", expires: null });
    await approveHeld(moderator, { id });
    expect(await addLine(stranger)).toBe("blocked");
  });

  test.each([
    ["enables an account that the score disabled", false],
    ["leaves an account that a moderator disabled too", true],
  ])("%s", async (_name, byModerator) => {
    const { wiki, moderator, blank } = await setUp({ vandal: { disableVandals: true } });
    await createAccount(wiki.db, { name: "Ada" });
    const [{ id }] = await blank(
      await visitAs(wiki, "newbie", { name: "Ada" }),
      TITLES.slice(0, 4),
    );
    expect((await readAccount(wiki.db, "Ada")).disabled).toBe(true);
    if (byModerator) await disableAccount(wiki.db, "Ada");
    await approveHeld(moderator, { id });
    expect((await readAccount(wiki.db, "Ada")).disabled).toBe(byModerator);
  });
});
