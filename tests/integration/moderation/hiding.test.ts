import { expect, test } from "vitest";
import { cleanUp } from "../../../src/moderation/clean-up.ts";
import { hideRevision } from "../../../src/moderation/hide.ts";
import { approveHeld } from "../../../src/moderation/review/review.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { restorePage, rollbackPage, undoEdit } from "../../../src/editing/operations/revert.ts";
import { uploadFile } from "../../../src/editing/operations/upload-file.ts";
import { visitAs } from "../../support/backend.ts";
import { PNG } from "../../support/site.ts";
import { setUp, TEXT, UNSCORED } from "./set-up.ts";

const ADDRESS = "Jo lives at 12 Quince Street.\n";
const HIDDEN = { code: "forbidden", message: expect.stringContaining("hidden") };
const title = "Hedges";

test("no kind of revert brings hidden text back, until it is shown again", async () => {
  const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
  const member = await visitAs(wiki, "autoconfirmed");
  const { revision } = await edit(stranger, (old) => old + ADDRESS);
  const between = await edit(moderator, (old) => `Intro.\n\n${old}`);
  const removal = await edit(member, (old) => old.replace(ADDRESS, ""));
  await hideRevision(moderator, { revision, hidden: true });

  const editor = member.editor.name;
  expect(await restorePage(moderator, { title, revision })).toMatchObject(HIDDEN);
  expect(await restorePage(moderator, { title, ...between })).toMatchObject(HIDDEN);
  expect(await undoEdit(moderator, { title, ...removal })).toMatchObject(HIDDEN);
  expect(await rollbackPage(moderator, { title, editor })).toMatchObject(HIDDEN);
  expect(await cleanUp(moderator, { editor, block: false })).toMatchObject({ incomplete: [title] });
  expect(await text()).toBe(`Intro.\n\n${TEXT}`);

  await hideRevision(moderator, { revision, hidden: false });
  await restorePage(stranger, { title, revision });
  expect(await text()).toBe(TEXT + ADDRESS);
});

test("live text is taken back first, wherever its page is now", async () => {
  const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
  const added = await edit(stranger, (old) => old + ADDRESS);
  const made = await edit(stranger, () => ADDRESS, "Jo");
  const uploaded = await uploadFile(moderator, { name: "jo.png", bytes: PNG });
  await movePage(moderator, { title, to: "Rows" });
  for (const { revision } of [added, made, uploaded])
    expect(await hideRevision(moderator, { revision, hidden: true })).toMatchObject({ revision });
  expect([await text("Rows"), await text("Jo")]).toEqual([TEXT, null]);
  expect(wiki.git("ls-files", "files")).toBe("");
  expect(await restorePage(moderator, { title: "Jo" })).toMatchObject(HIDDEN);
});

test("good lines stay, and are counted", async () => {
  const { stranger, moderator, edit, text } = await setUp(UNSCORED);
  const { revision } = await edit(stranger, (old) => `${old}Holly is evergreen.\n${ADDRESS}`);
  await hideRevision(moderator, { revision, hidden: true, summaryOnly: true });
  expect(await text()).toContain(ADDRESS);
  await edit(moderator, (old) => old.replace(ADDRESS, ""));
  expect(await hideRevision(moderator, { revision, hidden: true })).toMatchObject({ linesLeft: 1 });
  expect(await text()).toBe(`${TEXT}Holly is evergreen.\n`);
});

test.each([
  [ADDRESS, "lives", "dwells"],
  ["张伟住在梧桐路十二号。\n", "住在", "住于"],
])("a reworded line is counted, and its revision is hidden too: %s", async (line, word, other) => {
  const { stranger, moderator, edit } = await setUp(UNSCORED);
  const { revision } = await edit(stranger, (old) => old + line);
  const reworded = await edit(moderator, (old) => old.replace(word, other));
  expect(await hideRevision(moderator, { revision, hidden: true })).toMatchObject({ linesLeft: 1 });
  const clean = await edit(moderator, () => `${TEXT}Holly is evergreen.\n`);
  await edit(moderator, () => TEXT);
  expect(await hideRevision(moderator, { revision, hidden: true })).toMatchObject({ linesLeft: 0 });
  expect(await restorePage(moderator, { title, ...reworded })).toMatchObject(HIDDEN);
  expect(await restorePage(moderator, { title, ...clean })).toMatchObject({ status: "saved" });
});

test("hiding a restore says that its text is still in the page", async () => {
  const { stranger, moderator, edit } = await setUp(UNSCORED);
  const added = await edit(stranger, (old) => old + ADDRESS);
  await undoEdit(moderator, { title, ...added });
  const { revision } = await restorePage(stranger, { title, ...added });
  expect(await hideRevision(moderator, { revision, hidden: true })).toMatchObject({ linesLeft: 1 });
});

test("an edit that added lines to a hidden text can still be undone", async () => {
  const { stranger, moderator, edit, text } = await setUp(UNSCORED);
  const { revision } = await edit(stranger, (old) => old + ADDRESS);
  const later = await edit(stranger, (old) => `Nonsense.\n${old}`);
  await hideRevision(moderator, { revision, hidden: true });
  expect(await undoEdit(moderator, { title, ...later })).toMatchObject({ status: "saved" });
  expect(await text()).toBe(TEXT);
});

test("taking back an edit that moved a hidden line does not bring the line back", async () => {
  const { wiki, stranger, moderator, edit, text } = await setUp(UNSCORED);
  const member = await visitAs(wiki, "autoconfirmed");
  const { revision } = await edit(stranger, (old) => old + ADDRESS);
  const moved = await edit(member, () => ADDRESS + TEXT);
  await edit(moderator, () => TEXT);
  await hideRevision(moderator, { revision, hidden: true });
  expect(await undoEdit(moderator, { title, ...moved })).toMatchObject(HIDDEN);
  await cleanUp(moderator, { editor: member.editor.name, block: false });
  expect(await text()).toBe(TEXT);
});

test("a revert that waited cannot be approved once its text is hidden", async () => {
  const { stranger, moderator, edit, text } = await setUp({ review: { holdAnonymous: true } });
  const added = await edit(moderator, (old) => old + ADDRESS);
  const removal = await edit(moderator, () => TEXT);
  await edit(moderator, (old) => `Intro.\n\n${old}`);
  const waiting = [
    await restorePage(stranger, { title, ...added }),
    await undoEdit(stranger, { title, ...removal }),
  ];
  await hideRevision(moderator, { revision: added.revision, hidden: true });
  for (const { id } of waiting) {
    expect(await approveHeld(moderator, { id })).toMatchObject(HIDDEN);
    expect(await approveHeld(moderator, { id, override: true })).toMatchObject(HIDDEN);
  }
  expect(await text()).toBe(`Intro.\n\n${TEXT}`);
});
