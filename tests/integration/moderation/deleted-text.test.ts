import { describe, expect, test } from "vitest";
import { cleanUp } from "../../../src/moderation/clean-up.ts";
import { deletePage } from "../../../src/editing/operations/delete-page.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { restorePage, rollbackPage, undoEdit } from "../../../src/editing/operations/revert.ts";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { pageHistory, recentChanges } from "../../../src/wiki/history.ts";
import { commitFiles, visitAs } from "../../support/backend.ts";
import { catchUp } from "../../../src/editing/catch-up.ts";
import { setUp, TEXT, UNSCORED } from "./set-up.ts";

const title = "Hedges";
const NEEDS_DELETE = { message: expect.stringContaining("delete or undelete") };

describe("bringing back deleted text needs the right to delete", () => {
  test("after a stub was made at the title, by restore or by undo", async () => {
    const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
    const revision = wiki.git("rev-parse", "HEAD");
    const blanking = await edit(stranger, () => "Stub.\n");
    await deletePage(moderator, { title });
    const stub = await edit(stranger, () => "Stub.\n");
    expect(await restorePage(stranger, { title, revision })).toMatchObject(NEEDS_DELETE);
    expect(await undoEdit(stranger, { title, ...blanking })).toMatchObject(NEEDS_DELETE);
    await restorePage(moderator, { title, revision });
    expect(await text()).toBe(TEXT);
    await restorePage(stranger, { title, ...stub });
    expect(await text()).toBe("Stub.\n");
  });

  test("after a push removed the page, or another page was moved to its title", async () => {
    const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
    const { revision } = await edit(moderator, () => "Private.\n");
    await commitFiles(wiki.content, { "pages/Hedges.md": null });
    await catchUp(wiki);
    await edit(stranger, () => "Stub.\n");
    expect(await restorePage(stranger, { title, revision })).toMatchObject(NEEDS_DELETE);
    const other = await edit(moderator, () => "Private.\n", "Elder");
    await deletePage(moderator, { title: "Elder" });
    await movePage(moderator, { title: "Ditches", to: "Elder" });
    expect(await restorePage(stranger, { title: "Elder", ...other })).toMatchObject(NEEDS_DELETE);
    expect(await text("Elder")).toBe("Ditches drain fields.\n");
  });

  test("through the redirect that a deleted page left behind", async () => {
    const { wiki, moderator, text } = await setUp(UNSCORED);
    const revision = wiki.git("rev-parse", "HEAD");
    const move = await movePage(moderator, { title, to: "Rows" });
    await deletePage(moderator, { title: "Rows" });
    const trusted = await visitAs(wiki, "trusted");
    expect(await restorePage(trusted, { title, revision })).toMatchObject(NEEDS_DELETE);
    await undoEdit(trusted, { title, ...move });
    trusted.editor.rights.push("rollback");
    await rollbackPage(trusted, { title, editor: moderator.editor.name });
    expect([await text(), await text("Rows")]).toEqual(["#REDIRECT [[Rows]]\n", null]);
  });

  test("by a rollback or a clean-up of whoever deleted it", async () => {
    const { wiki, moderator, edit, text } = await setUp(UNSCORED);
    const editor = moderator.editor.name;
    await deletePage(moderator, { title });
    await deletePage(moderator, { title: "Ditches" });
    await edit(moderator, () => "Stub.\n");
    const trusted = await visitAs(wiki, "trusted");
    trusted.editor.rights.push("rollback", "review");
    expect(await rollbackPage(trusted, { title, editor })).toMatchObject(NEEDS_DELETE);
    const { incomplete } = await cleanUp(trusted, { editor, block: false });
    expect(incomplete.sort()).toEqual(["Ditches", "Hedges"]);
    expect([await text(), await text("Ditches")]).toEqual(["Stub.\n", null]);
    await cleanUp(await visitAs(wiki, "admin"), { editor, block: false });
    expect([await text(), await text("Ditches")]).toEqual([TEXT, "Ditches drain fields.\n"]);
  });
});

test("the revisions of an undeleted page are open to everyone again", async () => {
  const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
  const revision = wiki.git("rev-parse", "HEAD");
  await edit(stranger, () => "Nonsense.\n");
  await deletePage(moderator, { title });
  await restorePage(moderator, { title });
  await restorePage(stranger, { title, revision });
  expect(await text()).toBe(TEXT);
});

test("a deleted page's summaries are for moderators, but not the reason for deleting it", async () => {
  const { wiki, moderator } = await setUp(UNSCORED);
  const { settings } = moderator;
  await savePage(moderator, { title: "Jo", text: "Jo.\n", summary: "Quince", baseRevision: null });
  await deletePage(moderator, { title: "Jo", summary: "Private" });
  const summaries = async (seesHidden) => {
    const paging = { seesHidden, limit: 2 };
    const lists = [
      recentChanges(wiki, settings, paging),
      pageHistory(wiki, settings, "Jo", paging),
    ];
    return (await Promise.all(lists)).flatMap(({ changes }) => changes.map((at) => at.summary));
  };
  expect(await summaries(false)).toEqual(["Private", "", "Private", ""]);
  expect(await summaries(true)).toEqual(["Private", "Quince", "Private", "Quince"]);
  await restorePage(moderator, { title: "Jo" });
  const { changes } = await recentChanges(wiki, settings);
  expect(changes[2].summary).toBe("Quince");
});
