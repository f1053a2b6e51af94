import { describe, expect, test } from "vitest";
import { setProtection } from "../../../src/moderation/people/protecting.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { patchSettings } from "../../../src/editing/operations/patch-settings.ts";
import {
  approveHeld,
  heldState,
  listHeld,
  rejectHeld,
} from "../../../src/moderation/review/review.ts";
import { addRules } from "../../../src/editing/operations/save-list.ts";
import { visitAs } from "../../support/backend.ts";
import { setUp, TEXT } from "./set-up.ts";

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
