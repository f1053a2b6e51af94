import { expect, test } from "vitest";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { restorePage } from "../../../src/editing/operations/revert.ts";
import { approveHeld } from "../../../src/moderation/review/review.ts";
import { visitAs } from "../../support/backend.ts";
import { setUp, UNSCORED } from "./set-up.ts";

const LURE = "Your session has ended. Please sign in again [here](https://example.org/login).";

test.each(["enforce", "log", "off"])(
  "a stranger's new footer is held with vandal.mode %s, until it is approved",
  async (mode) => {
    const { stranger, moderator, edit, text } = await setUp({ vandal: { mode } });
    const { status, id } = await edit(stranger, () => LURE, "_Footer");
    expect([status, await text("_Footer")]).toEqual(["held", null]);
    await approveHeld(moderator, { id });
    expect(await text("_Footer")).toBe(LURE);
  },
);

test("every spelling of the sidebar and footer is held, and titles that only resemble them are not", async () => {
  const { wiki, edit } = await setUp(UNSCORED);
  const member = await visitAs(wiki, "autoconfirmed");
  for (const title of ["_sidebar", "-Sidebar", "_FOOTER", "-footer"])
    expect((await edit(member, () => LURE, title)).status, title).toBe("held");
  for (const title of ["Sidebar", "Help/_Footer"])
    expect((await edit(member, () => LURE, title)).status, title).toBe("saved");
});

test("an edit, a restore and a move to or from them are held, unless the editor is trusted", async () => {
  const { wiki, edit, commits } = await setUp(UNSCORED);
  const [member, trusted] = [await visitAs(wiki, "autoconfirmed"), await visitAs(wiki, "trusted")];
  const { revision } = await edit(trusted, () => "- [[Hedges]]", "_Sidebar");
  await edit(trusted, () => "- [[Ditches]]", "_Sidebar");
  const outcomes = [
    await edit(member, () => LURE, "_Sidebar"),
    await restorePage(member, { title: "_Sidebar", revision }),
    await movePage(member, { title: "_Sidebar", to: "Old menu" }),
    await movePage(member, { title: "Ditches", to: "_footer" }),
  ];
  expect(outcomes.map(({ status }) => status)).toEqual(Array(4).fill("held"));
  expect(commits()).toBe(3);
});
