import { describe, expect, test } from "vitest";
import { block, unblock } from "../../../src/moderation/people/blocking.ts";
import { setProtection } from "../../../src/moderation/people/protecting.ts";
import { markAsSpam } from "../../../src/moderation/review/spam.ts";
import { drainOutbox } from "../../../src/editing/queue/outbox.ts";
import { patchSettings } from "../../../src/editing/operations/patch-settings.ts";
import {
  approveHeld,
  heldState,
  listHeld,
  rejectHeld,
} from "../../../src/moderation/review/review.ts";
import { addRules } from "../../../src/editing/operations/save-list.ts";
import { draftKey, packDraft, readDraft } from "../../../src/editing/queue/waiting-edits.ts";
import { StoreUnavailable } from "../../../src/storage/content-store.ts";
import { visitAs } from "../../support/backend.ts";
import { setUp, TEXT, UNSCORED } from "./set-up.ts";

const ADDRESS = "198.51.100.77";
const addLink = (old) => `${old}\nSee https://late.test/hedges for more.\n`;

/** An edit that waits, from an anonymous editor or a new account. */
async function waiting(place, group = "anonymous") {
  const holdAnonymous = place === "held";
  const made = await setUp({ ...UNSCORED, review: { holdAnonymous } });
  const { wiki, edit } = made;
  const author = await visitAs(wiki, group, { address: ADDRESS });
  const commit = wiki.content.commit.bind(wiki.content);
  wiki.content.commit = () => Promise.reject(new StoreUnavailable("Down."));
  const { status, id } = await edit(author, addLink);
  await wiki.settled();
  wiki.content.commit = commit;
  expect(status).toBe(place);
  const state = async () => (await heldState(author, id)).state;
  return { ...made, id, author, state, admin: await visitAs(wiki, "admin") };
}

const RULES = {
  "its page is protected": ({ admin }) =>
    setProtection(admin, { title: "hedges", group: "autoconfirmed" }),
  "its link is listed": ({ admin }) =>
    addRules(admin, { name: "spam-blacklist", rules: ["late\\.test"] }),
  "its author is blocked": ({ admin, author }) => block(admin, { target: author.editor.name }),
  "its address is blocked": ({ admin }) => block(admin, { target: ADDRESS, reason: ADDRESS }),
  "its range is blocked": ({ admin }) => block(admin, { target: "198.51.100.0/24" }),
};

describe("a queued edit", () => {
  test.each([
    ...Object.entries(RULES),
    [
      "anonymous editing is off",
      ({ admin }) => patchSettings(admin, { accounts: { anonymousEditing: false } }),
    ],
    [
      "the wiki is under attack",
      ({ admin }) => patchSettings(admin, { underAttackUntil: "2999-01-01T00:00:00Z" }),
    ],
  ])("goes to review if %s by the time of its turn", async (_, impose) => {
    const made = await waiting("queued");
    await impose(made);
    await drainOutbox(made.wiki);
    expect([await made.state(), await made.text()]).toEqual(["held", TEXT]);
    expect(JSON.stringify(await listHeld(made.moderator))).not.toContain("198.51");
  });

  test("that went to review for one rule can be approved, unless a newer rule bars it", async () => {
    const made = await waiting("queued");
    await RULES["its page is protected"](made);
    await drainOutbox(made.wiki);
    await RULES["its address is blocked"](made);
    expect(await approveHeld(made.moderator, { id: made.id })).toMatchObject({ code: "blocked" });
    await unblock(made.admin, { target: ADDRESS });
    expect(await approveHeld(made.moderator, { id: made.id })).toMatchObject({ status: "saved" });
  });

  test("is published past rules that its author is above, with no address in git", async () => {
    const made = await waiting("queued", "trusted");
    await RULES["its page is protected"](made);
    await RULES["its range is blocked"](made);
    await drainOutbox(made.wiki);
    expect(await made.state()).toBe("published");
    expect(made.wiki.git("log", "--format=raw", "-p")).not.toContain("198.51");
  });

  test.each([
    ["its range is blocked", "published"],
    ["its page is protected", "held"],
  ])("that was stored with no address, when %s, is %s", async (rule, state) => {
    const made = await waiting("queued");
    const { db } = made.wiki;
    const { sender: _sender, ...old } = await readDraft(db, made.id);
    await db.redis.set(draftKey(db, made.id), await packDraft(old));
    await RULES[rule](made);
    await drainOutbox(made.wiki);
    expect(await made.state()).toBe(state);
  });

  test("is either published or rejected when both happen at once", async () => {
    const { wiki, moderator, id, state, text } = await waiting("queued");
    const [, rejection] = await Promise.all([drainOutbox(wiki), rejectHeld(moderator, { id })]);
    expect([await state(), await text()]).toEqual(
      rejection.rejected ? ["rejected", TEXT] : ["published", addLink(TEXT)],
    );
  });

  test("is rejected with the rest of its author's", async () => {
    const { moderator, author, state } = await waiting("queued");
    expect(await rejectHeld(moderator, { editor: author.editor.name })).toEqual({ rejected: 1 });
    expect(await state()).toBe("rejected");
  });
});

describe("a held edit", () => {
  test.each(Object.entries(RULES))("stays held on approval if %s", async (_, impose) => {
    const made = await waiting("held");
    await impose(made);
    const outcome = await approveHeld(made.admin, { id: made.id });
    expect([outcome.status, await made.state()]).toEqual(["refused", "held"]);
    expect(outcome.message).not.toContain("198.51");
  });

  test("can be approved in spite of a rule, as far as the moderator's own rights go", async () => {
    const made = await waiting("held");
    const approval = { id: made.id, override: true };
    await RULES["its range is blocked"](made);
    await setProtection(made.admin, { title: "Hedges", group: "admin" });
    expect(await approveHeld(made.moderator, approval)).toMatchObject({ code: "protected" });
    expect(await approveHeld(made.admin, approval)).toMatchObject({ status: "saved" });
  });

  const DECISIONS = { approve: approveHeld, reject: rejectHeld, spam: markAsSpam };
  test.each([
    ["approve", "reject"],
    ["reject", "approve"],
    ["approve", "approve"],
    ["reject", "reject"],
    ["approve", "spam"],
    ["spam", "reject"],
  ])("has one winner when moderators %s and %s it at once", async (...names) => {
    const { moderator, id, state, text } = await waiting("held");
    const results = await Promise.all(names.map((name) => DECISIONS[name](moderator, { id })));
    const winners = names.filter((_, index) => results[index].status !== "refused");
    expect(winners).toHaveLength(1);
    expect([await state(), await text()]).toEqual(
      winners[0] === "approve" ? ["published", addLink(TEXT)] : ["rejected", TEXT],
    );
  });
});
