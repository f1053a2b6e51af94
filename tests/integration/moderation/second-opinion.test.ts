import { afterEach, expect, test, vi } from "vitest";
import { listHeld } from "../../../src/moderation/review/review.ts";
import * as built from "../../../src/editing/steps/built-opinion.ts";
import { setUp, UNSCORED } from "./set-up.ts";

afterEach(() => vi.restoreAllMocks());

function opinionIs(answer) {
  const ask = vi.fn(answer);
  vi.spyOn(built, "secondOpinion", "get").mockReturnValue(ask);
  return ask;
}

test("a second opinion holds a stranger's edit with its reason, and is not asked about a moderator's", async () => {
  const { stranger, moderator, edit } = await setUp(UNSCORED);
  const ask = opinionIs(() => ({ hold: true, reason: "Looks bought" }));
  expect((await edit(stranger, () => "Buy.", "Offer")).status).toBe("held");
  expect(await listHeld(moderator)).toMatchObject([{ reasons: ["Looks bought"] }]);
  expect((await edit(moderator, () => "Notes.", "Notes")).status).toBe("saved");
  const { name: editor, address } = stranger.editor;
  expect(ask.mock.calls).toMatchObject([
    [{ title: "Offer", before: null, after: "Buy.", editor, address, anonymous: true }],
  ]);
});

test.each([
  ["approves", () => ({ hold: false })],
  ["throws", () => JSON.parse("{")],
  ["rejects", () => Promise.reject(new Error("Down."))],
  ["answers nonsense", () => "spam"],
  ["never answers", () => new Promise(() => undefined)],
])("the built-in checks decide when it %s", async (name, answer) => {
  vi.spyOn(console, "error").mockImplementation(() => undefined);
  const { stranger, edit } = await setUp(UNSCORED);
  const ask = opinionIs(answer);
  expect((await edit(stranger, () => "Notes.", "Notes")).status).toBe("saved");
  expect(ask.mock.calls[0][0].signal.aborted).toBe(name === "never answers");
  expect((await edit(stranger, () => "Notes.", "_Footer")).status).toBe("held");
});
