import { describe, expect, test } from "vitest";
import { setProtection } from "../../../src/moderation/people/protecting.ts";
import { cleanUp } from "../../../src/moderation/clean-up.ts";
import { deletePage } from "../../../src/editing/operations/delete-page.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { drainOutbox } from "../../../src/editing/queue/outbox.ts";
import { restorePage, rollbackPage, undoEdit } from "../../../src/editing/operations/revert.ts";
import { approveHeld } from "../../../src/moderation/review/review.ts";
import { StoreUnavailable } from "../../../src/storage/content-store.ts";
import { pageHistory } from "../../../src/wiki/history.ts";
import { visitAs } from "../../support/backend.ts";
import { setUp, TEXT, UNSCORED } from "./set-up.ts";

const NONSENSE = `${TEXT}\nNonsense.\n`;
const HOLDING = { ...UNSCORED, review: { holdAnonymous: true } };

async function withMoves(settings = UNSCORED, options = {}) {
  const set = await setUp(settings, options);
  const mover = await visitAs(set.wiki, "autoconfirmed");
  /** Moves a page through each title in turn, and gives the last outcome. */
  async function move(visit, ...titles) {
    let outcome;
    for (const [index, to] of titles.slice(1).entries()) {
      outcome = await movePage(visit, { title: titles[index], to });
      expect(outcome.status).not.toBe("refused");
    }
    return outcome;
  }
  const texts = (...titles) => Promise.all(titles.map((title) => set.text(title)));
  const history = async (title) =>
    (await pageHistory(set.wiki, mover.settings, title)).changes.map((change) => change.title);
  return { ...set, mover, move, texts, history, first: set.wiki.git("rev-parse", "HEAD") };
}

const redirect = (title) => `#REDIRECT [[${title}]]\n`;

describe("after a move", () => {
  test("undo and restore act on the page under any title that it has had", async () => {
    const { stranger, moderator, edit, move, texts } = await withMoves();
    const { revision } = await edit(stranger, () => NONSENSE);
    await move(moderator, "Hedges", "Rows", "Plants/Rows");
    for (const title of ["hedges", "Rows", "Plants/Rows"]) {
      expect(await undoEdit(moderator, { title, revision })).toMatchObject({ status: "saved" });
      expect(await texts("Plants/Rows")).toEqual([TEXT]);
      await restorePage(moderator, { title, revision });
      expect(await texts("Hedges", "Rows", "Plants/Rows")).toEqual([
        redirect("Rows"),
        redirect("Plants/Rows"),
        NONSENSE,
      ]);
    }
  });

  test("and a move back, what was done under the other title is in the history and can be undone", async () => {
    const { stranger, moderator, edit, move, text, history } = await withMoves();
    await move(moderator, "Hedges", "Rows");
    const { revision } = await edit(stranger, () => NONSENSE, "Rows");
    await move(moderator, "Rows", "Hedges");
    expect(await history("Hedges")).toEqual(["Hedges", "Rows", "Rows", "Hedges"]);
    await undoEdit(stranger, { title: "Hedges", revision });
    expect(await text()).toBe(TEXT);
  });

  test("a new page at the old title is left alone, and has revisions of its own", async () => {
    const { stranger, moderator, edit, move, texts, first } = await withMoves();
    await edit(stranger, () => NONSENSE);
    await move(moderator, "Hedges", "Rows");
    const { revision } = await edit(moderator, () => "Hedges in finance.\n");
    await edit(moderator, () => "Hedges in speech.\n");
    await restorePage(stranger, { title: "Hedges", revision: first });
    expect(await texts("Hedges", "Rows")).toEqual(["Hedges in speech.\n", TEXT]);
    await restorePage(stranger, { title: "Hedges", revision });
    expect(await texts("Hedges", "Rows")).toEqual(["Hedges in finance.\n", TEXT]);
    expect(await undoEdit(stranger, { title: "Ditches", revision })).toMatchObject({
      code: "not-found",
    });
  });

  test("the protection of the new title applies, and that of the redirect does not", async () => {
    const { stranger, moderator, edit, move, text } = await withMoves();
    const { revision } = await edit(stranger, () => NONSENSE);
    await move(moderator, "Hedges", "Rows");
    await setProtection(moderator, { title: "Rows", group: "moderator" });
    for (const revert of [undoEdit, restorePage])
      expect(await revert(stranger, { title: "Hedges", revision })).toMatchObject({
        code: "protected",
      });
    await setProtection(moderator, { title: "Rows", group: null });
    await setProtection(moderator, { title: "Hedges", group: "moderator" });
    await undoEdit(stranger, { title: "Hedges", revision });
    expect(await text("Rows")).toBe(TEXT);
  });

  test("a revision from another folder keeps its relative links working", async () => {
    const files = {
      "pages/Farm/Hedges.md": "See [it](Ditch.md).\n",
      "pages/Farm/Ditch.md": "Wet.",
    };
    const { moderator, edit, move, text, first } = await withMoves(UNSCORED, { files });
    await move(moderator, "Farm/Hedges", "Plants/Rows");
    const moved = await text("Plants/Rows");
    expect(moved).toContain("Farm/Ditch");
    await edit(moderator, () => "Gone.", "Plants/Rows");
    await restorePage(moderator, { title: "Plants/Rows", revision: first });
    expect(await text("Plants/Rows")).toBe(moved);
  });

  test.for(["Hedges", "Rows"])("a rollback of %s takes back earlier edits", async (title) => {
    const { stranger, moderator, edit, move, texts } = await withMoves();
    await edit(stranger, () => NONSENSE);
    await move(moderator, "Hedges", "Rows");
    await rollbackPage(moderator, { title, editor: stranger.editor.name });
    expect(await texts("Hedges", "Rows")).toEqual([redirect("Rows"), TEXT]);
  });

  test("a clean-up finds the editor's text, and keeps the title that another chose", async () => {
    const { mover, moderator, edit, move, texts } = await withMoves();
    await edit(mover, () => NONSENSE);
    await edit(mover, () => "Spam.\n", "Advert");
    await move(mover, "Hedges", "Junk");
    await move(moderator, "Junk", "Rows");
    await move(moderator, "Advert", "Drafts/Advert");
    await edit(moderator, () => "Hedges in finance.\n");
    const done = await cleanUp(moderator, { editor: mover.editor.name, block: false });
    expect([done.undone.sort(), done.incomplete]).toEqual([["Drafts/Advert", "Rows"], []]);
    expect(await texts("Hedges", "Rows", "Drafts/Advert")).toEqual([
      "Hedges in finance.\n",
      TEXT,
      null,
    ]);
  });

  test("a held edit is published where its page is now, if that title's protection allows", async () => {
    const { wiki, stranger, moderator, edit, move, texts } = await withMoves(HOLDING);
    const { id } = await edit(stranger, () => NONSENSE);
    await move(moderator, "Hedges", "Rows", "Lines");
    await edit(moderator, () => "Hedges in finance.\n");
    await edit(moderator, (old) => `Intro.\n\n${old}`, "Lines");
    const admin = await visitAs(wiki, "admin");
    await setProtection(admin, { title: "Lines", group: "admin" });
    expect(await approveHeld(moderator, { id })).toMatchObject({ code: "protected" });
    expect(await approveHeld(admin, { id, override: true })).toMatchObject({ status: "saved" });
    expect(await texts("Hedges", "Lines")).toEqual([
      "Hedges in finance.\n",
      `Intro.\n\n${NONSENSE}`,
    ]);
  });

  test("a held move takes the page and not its redirect", async () => {
    const underAttackUntil = new Date(Date.now() + 3_600_000).toISOString();
    const settings = { ...UNSCORED, underAttackUntil };
    const { mover, moderator, move, texts } = await withMoves(settings);
    const { id, status } = await move(mover, "Hedges", "Lines");
    expect(status).toBe("held");
    await move(moderator, "Hedges", "Rows");
    await approveHeld(moderator, { id });
    expect(await texts("Rows", "Lines")).toEqual([redirect("Lines"), TEXT]);
  });

  test("a queued edit is published where its page is now", async () => {
    const { wiki, stranger, moderator, edit, move, texts } = await withMoves();
    const commit = wiki.content.commit.bind(wiki.content);
    wiki.content.commit = () => Promise.reject(new StoreUnavailable("Down."));
    expect(await edit(stranger, () => NONSENSE)).toMatchObject({ status: "queued" });
    await wiki.settled();
    wiki.content.commit = commit;
    await move(moderator, "Hedges", "Rows");
    await drainOutbox(wiki);
    expect(await texts("Hedges", "Rows")).toEqual([redirect("Rows"), NONSENSE]);
  });
});

describe("taking a move back", () => {
  test.for(["Hedges", "Junk", "More junk"])("by a rollback of %s", async (title) => {
    const { wiki, mover, moderator, edit, move, text, history } = await withMoves();
    await edit(mover, () => NONSENSE);
    await move(mover, "Hedges", "Junk", "More junk");
    await edit(mover, () => "Junk.", "More junk");
    await rollbackPage(moderator, { title, editor: mover.editor.name });
    expect(wiki.git("ls-files", "pages")).toBe("pages/Ditches.md\npages/Hedges.md");
    expect(await text()).toBe(TEXT);
    expect(await history("Hedges")).toHaveLength(6);
    expect(await restorePage(moderator, { title: "More junk" })).toMatchObject({
      message: expect.stringContaining('moved to "Hedges"'),
    });
  });

  test("works for a change of case, and for a page that only the mover has edited", async () => {
    const { wiki, mover, moderator, edit, move } = await withMoves();
    await edit(mover, () => "Elder is a shrub.\n", "Elder");
    await move(mover, "Elder", "ELDER");
    await rollbackPage(moderator, { title: "Elder", editor: mover.editor.name });
    expect(wiki.git("ls-files", "pages/E*")).toBe("pages/Elder.md");
  });

  test("never overwrites a new page at the old title, and carries protection back", async () => {
    const { wiki, stranger, mover, moderator, edit, move, texts } = await withMoves();
    const target = { title: "Junk", editor: mover.editor.name };
    await move(mover, "Hedges", "Junk");
    await edit(stranger, () => "Hedges in finance.\n");
    expect(await rollbackPage(moderator, target)).toMatchObject({ code: "edit-conflict" });
    expect(await cleanUp(moderator, { ...target, block: false })).toMatchObject({
      undone: [],
      incomplete: ["Junk"],
    });
    await deletePage(moderator, { title: "Hedges" });
    const admin = await visitAs(wiki, "admin");
    await setProtection(admin, { title: "Junk", group: "admin" });
    expect(await rollbackPage(moderator, target)).toMatchObject({
      code: "protected",
    });
    await rollbackPage(admin, target);
    expect(await texts("Hedges", "Junk")).toEqual([TEXT, null]);
    expect(await edit(stranger, () => "Mine.")).toMatchObject({ code: "protected" });
  });

  test("by an undo is a move like any other", async () => {
    const { stranger, mover, move, texts } = await withMoves();
    const { revision } = await move(mover, "Hedges", "Rows");
    expect(await undoEdit(stranger, { title: "Hedges", revision })).toMatchObject({
      code: "unauthenticated",
    });
    await undoEdit(mover, { title: "Rows", revision });
    expect(await texts("Hedges", "Rows")).toEqual([TEXT, redirect("Hedges")]);
  });

  test("by a clean-up untangles pages that were moved over each other, and can be repeated", async () => {
    const { wiki, mover, moderator, edit, move, texts } = await withMoves();
    await edit(mover, () => NONSENSE);
    await move(mover, "Hedges", "Junk");
    await edit(mover, () => redirect("Ditches"));
    await move(mover, "Ditches", "Hedges");
    const { revision } = await edit(moderator, (old) => `Intro.\n\n${old}`, "Junk");
    const scope = { editor: mover.editor.name, block: false };
    expect(await cleanUp(moderator, scope)).toMatchObject({ incomplete: [] });
    expect(wiki.git("ls-files", "pages")).toBe("pages/Ditches.md\npages/Hedges.md");
    expect(await texts("Hedges", "Ditches")).toEqual([
      `Intro.\n\n${TEXT}`,
      "Ditches drain fields.\n",
    ]);
    expect(await cleanUp(moderator, scope)).toMatchObject({ revision: null, undone: [] });
    await undoEdit(moderator, { title: "Hedges", revision });
    expect(await texts("Hedges")).toEqual([TEXT]);
  });
});
