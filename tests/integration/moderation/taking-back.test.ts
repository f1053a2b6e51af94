import { describe, expect, test } from "vitest";
import { setProtection } from "../../../src/moderation/people/protecting.ts";
import { cleanUp, planCleanUp } from "../../../src/moderation/clean-up.ts";
import { deletePage } from "../../../src/editing/operations/delete-page.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { restorePage, rollbackPage, undoEdit } from "../../../src/editing/operations/revert.ts";
import { addRules } from "../../../src/editing/operations/save-list.ts";
import { visitAs } from "../../support/backend.ts";
import { setUp, TEXT, UNSCORED } from "./set-up.ts";

describe("taking edits back", () => {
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

  test("moves a page back with what others have added to it", async () => {
    const { wiki, moderator, edit, text } = await setUp(UNSCORED);
    const mover = await visitAs(wiki, "autoconfirmed");
    await movePage(mover, { title: "Hedges", to: "Nonsense" });
    await edit(moderator, (old) => `${old}Holly is evergreen.\n`, "Nonsense");
    expect(await cleanUp(moderator, { editor: mover.editor.name, block: false })).toMatchObject({
      incomplete: [],
    });
    expect([await text(), await text("Nonsense")]).toEqual([`${TEXT}Holly is evergreen.\n`, null]);
  });

  test("finds the editor that it blocks, however the name is typed", async () => {
    const { stranger, moderator, edit, text } = await setUp(UNSCORED);
    await edit(stranger, () => "Spam.");
    await cleanUp(moderator, { editor: ` ${stranger.editor.name.toUpperCase()}` });
    expect(await text()).toBe(TEXT);
  });
});
