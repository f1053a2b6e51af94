import { expect, test } from "vitest";
import { modelAccuracy } from "../../../src/moderation/learning.ts";
import { listUnseen, markAsFine, undoUnseen } from "../../../src/moderation/review/patrol.ts";
import { markAsSpam } from "../../../src/moderation/review/spam.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { rollbackPage, undoEdit } from "../../../src/editing/operations/revert.ts";
import { approveHeld } from "../../../src/moderation/review/review.ts";
import { visitAs } from "../../support/backend.ts";
import { learningWiki } from "../../support/learning-wiki.ts";

const PITCH =
  "Most teams find that their builds get shorter once the configuration is reviewed by the consultants of Brightwell in Leeds.";
const GOOD = "A linker resolves the symbols of several object files and writes one executable.";
const SPAM = "[Best online casino bonus](https://lucky-spins.example/)";
const PUBLISH_ALL = { vandal: { mode: "log" } };

const revisionsFor = async (visit) => (await listUnseen(visit)).map(({ revision }) => revision);
const textOf = (wiki, title) => wiki.git("show", `HEAD:pages/${title}.md`);

test("untrusted edits are listed riskiest first until they are seen, however long that takes", async () => {
  const { append, upkeep, moderator, stranger } = await learningWiki(PUBLISH_ALL);
  const good = await append("Linkers", GOOD);
  const spam = await append("Parsers", SPAM);
  await append("Lexers", GOOD, { by: moderator });
  await upkeep(8);
  expect(await listUnseen(moderator)).toMatchObject([
    {
      revision: spam.revision,
      editor: spam.editor,
      title: "Parsers",
      sites: ["lucky-spins.example"],
    },
    { revision: good.revision },
  ]);

  const revisions = [good.revision];
  expect(await markAsFine(await stranger(), { revisions })).toMatchObject({ status: "refused" });
  expect(await markAsFine(moderator, { revisions })).toEqual({ marked: 1 });
  expect(await markAsFine(moderator, { revisions: [...revisions, "x"] })).toEqual({ marked: 0 });
  expect(await revisionsFor(moderator)).toEqual([spam.revision]);
  expect(await modelAccuracy(moderator)).toMatchObject({ judged: 2 });
});

test("an edit that a moderator approved or undid elsewhere is not listed", async () => {
  const { append, moderator } = await learningWiki();
  await approveHeld(moderator, await append("Parsers", SPAM));
  const { revision } = await append("Linkers", PITCH);
  await undoEdit(moderator, { title: "Linkers", revision });
  expect(await revisionsFor(moderator)).toEqual([]);
});

test("undo takes back an edit or a new page, and its copies are then held", async () => {
  const { wiki, append, save, moderator } = await learningWiki();
  const edits = [await append("Linkers", PITCH), await save("Builds", () => `${GOOD}\n`)];
  await wiki.settled();
  for (const { revision } of edits)
    expect(await undoUnseen(moderator, revision)).toMatchObject({ revision });
  expect(textOf(wiki, "Linkers")).not.toContain("Brightwell");
  expect(wiki.git("ls-tree", "-r", "HEAD")).not.toContain("Builds");
  expect(await revisionsFor(moderator)).toEqual([]);
  expect((await append("Parsers", PITCH)).status).toBe("held");
  expect(await undoUnseen(moderator, edits[0].revision)).toMatchObject({ code: "not-found" });
});

test.each([
  ["Patrol", (moderator, { revision }) => undoUnseen(moderator, revision)],
  ["an undo", undoEdit],
  ["a rollback", rollbackPage],
])(
  "a move that %s takes back leaves the list, and its page's text is not blamed",
  async (_, takeBack) => {
    const { wiki, append, moderator } = await learningWiki();
    const edit = await append("Loaders", GOOD);
    const mover = await visitAs(wiki, "autoconfirmed");
    const { revision } = await movePage(mover, { title: "Loaders", to: "Program loaders" });
    await wiki.settled();
    await takeBack(moderator, { title: "Program loaders", revision, editor: mover.editor.name });
    expect(textOf(wiki, "Loaders")).toContain(GOOD);
    expect(await listUnseen(moderator)).toMatchObject([
      { revision: edit.revision, title: "Loaders", undone: false },
    ]);
    expect(await modelAccuracy(moderator)).toMatchObject({ judged: 1, passedBad: 1 });
    expect((await append("Linkers", GOOD)).status).toBe("saved");
  },
);

test("undo finds an edit whose page was moved since", async () => {
  const { wiki, append, moderator } = await learningWiki();
  const { revision } = await append("Loaders", PITCH);
  await movePage(moderator, { title: "Loaders", to: "Program loaders" });
  expect(await undoUnseen(moderator, revision)).toMatchObject({ title: "Program loaders" });
  expect(textOf(wiki, "Program loaders")).not.toContain("Brightwell");
});

test("undo keeps a new page that someone has added to", async () => {
  const { wiki, append, save, moderator } = await learningWiki();
  const { revision } = await save("Builds", () => `${PITCH}\n`);
  await append("Builds", GOOD);
  expect(await undoUnseen(moderator, revision)).toMatchObject({ code: "edit-conflict" });
  expect(textOf(wiki, "Builds")).toContain(GOOD);
  expect(await revisionsFor(moderator)).toContain(revision);
});

test("marking the rest as fine does not clear what was just undone", async () => {
  const { append, moderator } = await learningWiki();
  const { revision } = await append("Linkers", PITCH);
  await append("Parsers", PITCH);
  await append("Lexers", GOOD);
  await undoUnseen(moderator, revision);
  const revisions = await revisionsFor(moderator);
  expect(await markAsFine(moderator, { revisions })).toEqual({ marked: 2 });
  expect(await revisionsFor(moderator)).toEqual([]);
  expect((await append("Loaders", PITCH)).status).toBe("held");
});

test("an edit that a stranger undid is still listed, and is not taught as good", async () => {
  const { wiki, append, moderator, stranger } = await learningWiki();
  const { revision } = await append("Linkers", PITCH);
  await undoEdit(await stranger(), { title: "Linkers", revision });
  await wiki.settled();
  expect(await listUnseen(moderator)).toContainEqual(
    expect.objectContaining({ revision, undone: true }),
  );
  expect(await markAsFine(moderator, { revisions: [revision] })).toEqual({ marked: 1 });
  expect(await modelAccuracy(moderator)).toMatchObject({ judged: 0 });
});

test("published spam is undone, its author blocked and its own site listed, but not its cover", async () => {
  const { wiki, append, save, moderator, stranger } = await learningWiki(PUBLISH_ALL);
  const by = await stranger();
  const cover = "<https://annas-notes.example/a> <https://github.com/someone/else>";
  const { revision } = await save("Bonus", () => `${SPAM} ${cover}\n`, { by });
  await append("Linkers", PITCH, { by });
  expect(await markAsSpam(moderator, { revision })).toMatchObject({
    domains: ["lucky-spins.example"],
    blocked: true,
    undone: ["Linkers", "Bonus"],
  });
  expect(textOf(wiki, "Linkers")).not.toContain("Brightwell");
  expect(await revisionsFor(moderator)).toEqual([]);
  expect(await append("Parsers", SPAM)).toMatchObject({ code: "spam-link" });
});

test("a revision that is unknown, or by someone who cannot be blocked, lists nothing", async () => {
  const { wiki, append, moderator, admin } = await learningWiki();
  const { revision } = await append("Linkers", SPAM, { by: admin });
  for (const named of [revision, "0".repeat(40), "--all"])
    expect(await markAsSpam(moderator, { revision: named })).toMatchObject({ status: "refused" });
  expect(wiki.git("rev-parse", "HEAD")).toBe(revision);
});
