import { describe, expect, test } from "vitest";
import { setProtection } from "../../src/account-flows/manage/protecting.ts";
import { cleanUp, planCleanUp } from "../../src/admin/clean-up.ts";
import { deletePage } from "../../src/editing/delete-page.ts";
import { movePage } from "../../src/editing/move-page.ts";
import { patchSettings } from "../../src/editing/patch-settings.ts";
import { restorePage, rollbackPage, undoEdit } from "../../src/editing/revert.ts";
import { approveHeld, heldState, listHeld, rejectHeld } from "../../src/editing/review.ts";
import { addRules } from "../../src/editing/save-list.ts";
import { savePage } from "../../src/editing/save-page.ts";
import { readPage } from "../../src/wiki/page.ts";
import { commitFiles, testBackend, visitAs } from "../support/backend.ts";

const TEXT = "Hawthorn flowers in May.\n\nBlackthorn flowers in March.\n\nHazel has catkins.\n";
const files = { "pages/Hedges.md": TEXT, "pages/Ditches.md": "Ditches drain fields.\n" };

async function setUp(settings = {}, options = {}) {
  const wiki = await testBackend({ files, settings, ...options });
  const [stranger, moderator] = [
    await visitAs(wiki, "anonymous"),
    await visitAs(wiki, "moderator"),
  ];
  const read = (title = "Hedges") => readPage(wiki, moderator.settings, title);
  const edit = async (visit, change, title = "Hedges") => {
    const page = await read(title);
    return savePage(visit, {
      title,
      text: change(page?.text ?? ""),
      baseRevision: page?.revision ?? null,
    });
  };
  const text = async (title) => (await read(title))?.text ?? null;
  return {
    wiki,
    stranger,
    moderator,
    edit,
    text,
    commits: () => Number(wiki.git("rev-list", "--count", "HEAD")),
  };
}

describe("the review queue", () => {
  const HOLD_ALL = { review: { holdAnonymous: true } };

  test("keeps a held edit out of git until approval merges it, in its author's name", async () => {
    const { wiki, stranger, moderator, edit, text, commits } = await setUp(HOLD_ALL);
    const { status, id } = await edit(stranger, (old) => old.replace("May", "late May"));
    expect([status, commits()]).toEqual(["held", 1]);
    expect(await heldState(stranger, id)).toMatchObject({ state: "held", title: "Hedges" });
    expect(await approveHeld(stranger, { id })).toMatchObject({ code: "unauthenticated" });

    await edit(moderator, (old) => old.replace("catkins", "long catkins"));
    const { revision } = await approveHeld(moderator, { id });
    expect(await text()).toBe(TEXT.replace("May", "late May").replace("catkins", "long catkins"));
    expect(wiki.git("log", "-1", "--format=%an")).toBe(stranger.editor.name);
    expect(await heldState(stranger, id)).toMatchObject({ state: "published", revision });
    expect(await listHeld(moderator)).toEqual([]);
  });

  test("keeps an edit that conflicts until a moderator gives the merged text", async () => {
    const { stranger, moderator, edit, text } = await setUp(HOLD_ALL);
    const { id } = await edit(stranger, (old) => old.replace("May", "April"));
    await edit(moderator, (old) => old.replace("May", "June"));
    const { conflict } = await approveHeld(moderator, { id });
    expect(await listHeld(moderator)).toHaveLength(1);
    await approveHeld(moderator, {
      id,
      text: "From April to June.",
      baseRevision: conflict.currentRevision,
    });
    expect(await text()).toBe("From April to June.");
  });

  test("does not make a twin of a page that was created under another spelling meanwhile", async () => {
    const { wiki, stranger, moderator, edit, text } = await setUp(HOLD_ALL);
    const { id } = await edit(stranger, () => "Elder is a shrub.", "elder_tree");
    await edit(moderator, () => "Elder is a tree.", "Elder tree");
    const { conflict } = await approveHeld(moderator, { id });
    expect(conflict).toMatchObject({ currentText: "Elder is a tree." });
    await approveHeld(moderator, { id, text: "Both.", baseRevision: conflict.currentRevision });
    expect(wiki.git("ls-files", "pages/[Ee]lder*")).toBe("pages/Elder tree.md");
    expect(await text("elder_tree")).toBe("Both.");
  });

  test("an approved move takes along later edits and the page's protection", async () => {
    const { wiki, stranger, moderator, edit, text } = await setUp({
      underAttackUntil: "2999-01-01T00:00:00Z",
    });
    await setProtection(moderator, { title: "Hedges", group: "autoconfirmed" });
    const regular = await visitAs(wiki, "autoconfirmed");
    const { id } = await movePage(regular, { title: "Hedges", to: "Shrubs" });
    await edit(moderator, (old) => `${old}Holly is evergreen.\n`);
    expect(await approveHeld(moderator, { id })).toMatchObject({ status: "saved" });
    expect(await text("Shrubs")).toBe(`${TEXT}Holly is evergreen.\n`);
    expect(await text()).toBe("#REDIRECT [[Shrubs]]\n");
    expect(wiki.git("log", "-1", "--format=%an")).toBe(regular.editor.name);
    expect(await edit(stranger, () => "Mine.", "Shrubs")).toMatchObject({ code: "protected" });
  });

  test("checks an edit's links again on approval", async () => {
    const { wiki, stranger, moderator, edit } = await setUp(HOLD_ALL);
    const { id } = await edit(stranger, (old) => `${old}\nhttps://late.test/\n`);
    await addRules(await visitAs(wiki, "admin"), {
      name: "spam-blacklist",
      rules: ["late\\.test"],
    });
    expect(await approveHeld(moderator, { id })).toMatchObject({ code: "spam-link" });
  });

  test("gives a rejected edit's text back to its author and to nobody else", async () => {
    const { wiki, stranger, moderator, edit } = await setUp(HOLD_ALL);
    const { id } = await edit(stranger, () => "My own words.", "Mine");
    await rejectHeld(moderator, { id, reason: "Off topic" });
    expect(await heldState(stranger, id)).toMatchObject({
      state: "rejected",
      reason: "Off topic",
      text: "My own words.",
    });
    expect(
      await heldState(await visitAs(wiki, "anonymous", { address: "198.51.100.9" }), id),
    ).not.toHaveProperty("text");
    expect(await approveHeld(moderator, { id })).toMatchObject({ code: "not-found" });
  });

  test("when full refuses a new edit, drops none and counts a repeated one once", async () => {
    const { stranger, moderator, edit } = await setUp({
      review: { holdAnonymous: true, queueLimit: 2 },
    });
    const outcomes = [];
    for (const title of ["One", "Two", "Two", "Three"])
      outcomes.push(await edit(stranger, () => "A page about hedges.", title));
    expect(outcomes.map(({ status }) => status)).toEqual(["held", "held", "held", "refused"]);
    expect(outcomes[3].message).toContain("full at 2");
    expect((await listHeld(moderator)).map(({ title }) => title).sort()).toEqual(["One", "Two"]);
  });

  test("holds a flood of link posts outside git, to be rejected at once (staticman#340)", async () => {
    const { stranger, moderator, edit, commits } = await setUp();
    for (const n of [1, 2, 3]) {
      const post = `Buy cheap pills online, best price! [cheap pills](http://pills${n}.test/buy) [online casino](http://casino${n}.test/) [payday loans](http://loans${n}.test/)`;
      expect(await edit(stranger, () => post, `Offer ${n}`)).toMatchObject({ status: "held" });
    }
    expect(await rejectHeld(moderator, { editor: stranger.editor.name })).toEqual({ rejected: 3 });
    expect([await listHeld(moderator), commits()]).toEqual([[], 1]);
  });

  test("holds every untrusted edit while under attack, which ends by itself", async () => {
    let now = Date.parse("2030-01-01T00:00:00Z");
    const { wiki, moderator, edit } = await setUp({}, { clock: () => now });
    await patchSettings(await visitAs(wiki, "admin"), { underAttackUntil: "2030-01-01T01:00:00Z" });
    const regular = await visitAs(wiki, "autoconfirmed");
    expect((await edit(regular, (old) => old.replace("May", "late May"))).status).toBe("held");
    expect(
      (
        await edit({ ...moderator, settings: regular.settings }, (old) =>
          old.replace("catkins", "long catkins"),
        )
      ).status,
    ).toBe("saved");
    now += 3_600_000;
    expect((await edit(regular, (old) => old.replace("March", "early March"))).status).toBe(
      "saved",
    );
  });
});

describe("taking edits back", () => {
  const UNSCORED = { vandal: { mode: "off" } };

  test("an undo keeps later work", async () => {
    const { stranger, moderator, edit, text } = await setUp(UNSCORED);
    const { revision } = await edit(stranger, (old) => `${old}Nonsense.\n`);
    await edit(moderator, (old) => `${old}Holly is evergreen.\n`);
    await undoEdit(moderator, { title: "Hedges", revision });
    expect(await text()).toBe(`${TEXT}Holly is evergreen.\n`);
  });

  test("a rollback takes the last editor's whole run, and only while they are last", async () => {
    const { stranger, moderator, edit, text } = await setUp(UNSCORED);
    await edit(stranger, () => "One.");
    await edit(stranger, () => "Two.");
    const target = { title: "Hedges", editor: stranger.editor.name };
    expect(await rollbackPage(stranger, target)).toMatchObject({ code: "unauthenticated" });
    await rollbackPage(moderator, target);
    expect(await text()).toBe(TEXT);
    expect(await rollbackPage(moderator, target)).toMatchObject({ code: "edit-conflict" });
  });

  test("a moderator can restore a revision with a since-listed link, and a stranger cannot (twinkle#138)", async () => {
    const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
    const { revision } = await edit(moderator, () => "See https://late.test/");
    await edit(stranger, () => "Gone.");
    await addRules(await visitAs(wiki, "admin"), {
      name: "spam-blacklist",
      rules: ["late\\.test"],
    });
    expect(await restorePage(stranger, { title: "Hedges", revision })).toMatchObject({
      code: "spam-link",
    });
    await restorePage(moderator, { title: "Hedges", revision });
    expect(await text()).toBe("See https://late.test/");
  });

  test("only those who can delete a page can undelete it", async () => {
    const { stranger, moderator, text } = await setUp();
    await deletePage(moderator, { title: "Hedges" });
    expect(await text()).toBeNull();
    expect(await restorePage(stranger, { title: "Hedges" })).toMatchObject({
      code: "unauthenticated",
    });
    await restorePage(moderator, { title: "Hedges" });
    expect(await text()).toBe(TEXT);
  });

  test("a clean-up is previewed, then blocks and undoes in one commit that keeps others' work", async () => {
    const { stranger, moderator, edit, text, commits } = await setUp(UNSCORED);
    await edit(stranger, (old) => `${old}Spam one.\n`);
    await edit(moderator, (old) => `${old}Holly is evergreen.\n`);
    await edit(stranger, (old) => `Spam two.\n${old}`);
    await edit(stranger, () => "", "Ditches");
    await edit(stranger, () => "Spam page.\n", "Advert");
    await edit(stranger, () => "Elder is a shrub.\n", "Elder");
    await edit(moderator, () => "Elder is a shrub or small tree.\n", "Elder");
    const [editor, before] = [stranger.editor.name, commits()];

    const plan = await planCleanUp(moderator, { editor });
    expect(
      plan.files
        .filter(({ changed }) => changed)
        .map(({ title }) => title)
        .sort(),
    ).toEqual(["Advert", "Ditches", "Hedges"]);
    expect(commits()).toBe(before);

    expect(await cleanUp(moderator, { editor, reason: "Spam" })).toMatchObject({
      blocked: true,
      incomplete: ["Elder"],
    });
    expect(commits()).toBe(before + 1);
    expect(await Promise.all(["Hedges", "Ditches", "Advert", "Elder"].map(text))).toEqual([
      `${TEXT}Holly is evergreen.\n`,
      "Ditches drain fields.\n",
      null,
      "Elder is a shrub or small tree.\n",
    ]);
    expect(await edit(stranger, () => "Again.")).toMatchObject({ code: "blocked" });
    expect(await cleanUp(moderator, { editor })).toMatchObject({ revision: null, undone: [] });
  });
});

describe("a clean-up", () => {
  const UNSCORED = { vandal: { mode: "off" } };

  test("does not put back twice what someone has restored and worked on", async () => {
    const { stranger, moderator, edit, text } = await setUp(UNSCORED);
    await edit(stranger, () => "");
    const mended = `${TEXT.replace("May", "June")}Holly is evergreen.\n`;
    await edit(moderator, () => mended);
    await cleanUp(moderator, { editor: stranger.editor.name });
    expect(await text()).toBe(mended);
  });

  test("names a page that is protected against the moderator, and undoes the rest", async () => {
    const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
    await edit(stranger, () => "Spam.");
    await edit(stranger, () => "Spam.", "Ditches");
    await setProtection(await visitAs(wiki, "admin"), { title: "ditches", group: "admin" });
    expect(await cleanUp(moderator, { editor: stranger.editor.name })).toMatchObject({
      undone: ["Hedges"],
      incomplete: ["Ditches"],
    });
    expect([await text(), await text("Ditches")]).toEqual([TEXT, "Spam."]);
  });

  test("names a moved page that others have added to", async () => {
    const { wiki, moderator, edit, text } = await setUp(UNSCORED);
    const mover = await visitAs(wiki, "autoconfirmed");
    await movePage(mover, { title: "Hedges", to: "Nonsense" });
    await edit(moderator, (old) => `${old}Holly is evergreen.\n`, "Nonsense");
    expect(await cleanUp(moderator, { editor: mover.editor.name, block: false })).toMatchObject({
      incomplete: ["Nonsense"],
    });
    expect([await text(), await text("Nonsense")]).toEqual([TEXT, "Holly is evergreen.\n"]);
  });

  test("finds the editor that it blocks, however the name is typed", async () => {
    const { stranger, moderator, edit, text } = await setUp(UNSCORED);
    await edit(stranger, () => "Spam.");
    await cleanUp(moderator, { editor: ` ${stranger.editor.name.toUpperCase()}` });
    expect(await text()).toBe(TEXT);
  });
});

test("protection holds under every spelling that finds the page", async () => {
  const { stranger, moderator, edit } = await setUp();
  await edit(moderator, () => "Ένας δρόμος.\n", "ΟΔΟΣ");
  await setProtection(moderator, { title: "ΟΔΟΣ", group: "moderator" });
  for (const title of ["οδος", "οδοσ"])
    expect(await edit(stranger, (old) => `${old}Και.\n`, title)).toMatchObject({
      code: "protected",
    });
});

describe("a move", () => {
  test("makes an edit that began before it a conflict, not text hidden under the redirect", async () => {
    const { wiki, stranger, moderator, text } = await setUp();
    const baseRevision = wiki.git("rev-parse", "HEAD");
    await movePage(moderator, { title: "Ditches", to: "Drains" });
    const edit = { title: "Ditches", text: "Ditches drain fields.\nThey fill in winter.\n" };
    expect(await savePage(stranger, { ...edit, baseRevision })).toMatchObject({
      code: "edit-conflict",
      message: expect.stringContaining('"Drains"'),
    });
    expect(await text("Ditches")).toBe("#REDIRECT [[Drains]]\n");
  });

  test("that meets an edit it had not seen leaves that edit on show", async () => {
    const { wiki, moderator, text } = await setUp();
    const longer = "Ditches drain fields.\nThey fill in winter.\n";
    await commitFiles(wiki.content, { "pages/Ditches.md": longer });
    const move = { title: "Ditches", to: "Drains" };
    expect(await movePage(moderator, move)).toMatchObject({ code: "edit-conflict" });
    await movePage(moderator, move);
    expect(await text("Drains")).toBe(longer);
  });

  test("leaves a redirect, can be taken back, and never lands on another page", async () => {
    const { moderator, text } = await setUp();
    expect(await movePage(moderator, { title: "Hedges", to: "ditches" })).toMatchObject({
      code: "edit-conflict",
    });
    await movePage(moderator, { title: "Hedges", to: "Plants/Hedges" });
    expect([await text("Plants/Hedges"), await text()]).toEqual([
      TEXT,
      expect.stringContaining("[[Plants/Hedges]]"),
    ]);
    await movePage(moderator, { title: "Plants/Hedges", to: "Hedges" });
    expect(await text()).toBe(TEXT);
  });

  test("that changes only case renames the file", async () => {
    const { wiki, moderator } = await setUp();
    await movePage(moderator, { title: "Hedges", to: "HEDGES" });
    expect(wiki.git("ls-files", "pages")).toBe("pages/Ditches.md\npages/HEDGES.md");
  });
});
