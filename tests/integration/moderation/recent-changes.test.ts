import { expect, test, vi } from "vitest";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { cleanUp } from "../../../src/moderation/clean-up.ts";
import { pageHistory, recentChanges } from "../../../src/wiki/history.ts";
import { callApi } from "../../support/backend.ts";
import { setUp, UNSCORED } from "./set-up.ts";

test("changes give their size and can be narrowed, from the list of commits alone", async () => {
  const { wiki, stranger, moderator, edit } = await setUp(UNSCORED);
  const { settings } = moderator;
  await edit(stranger, (text) => `${text}é\n`);
  await edit(moderator, () => "See <https://elder.example/>.", "Elder");
  await edit(moderator, (text) => text.replace("See ", ""), "Elder");
  await edit(stranger, (text) => `${text}Dig.\n`, "Ditches");
  await cleanUp(moderator, { editor: stranger.editor.name, block: false });
  await movePage(moderator, { title: "Elder", to: "Sambucus" });
  await recentChanges(wiki, settings);

  const reads = ["show", "read", "readBlob"].map((name) => vi.spyOn(wiki.content, name));
  const sizes = async (query) =>
    (await callApi(wiki, "GET", `/api/changes?${query}`)).body.changes.map((one) => one.sizeChange);
  expect(await sizes("")).toEqual([null, -8, 5, -4, 29, 3, null]);
  expect(await sizes("only=anonymous")).toEqual([5, 3]);
  expect(await sizes("only=new")).toEqual([29]);
  expect(await sizes("only=links")).toEqual([29]);
  for (const read of reads) expect(read).not.toHaveBeenCalled();

  const { next } = await recentChanges(wiki, settings, { only: "anonymous", limit: 1 });
  expect(await sizes(`only=anonymous&from=${next}`)).toEqual([3]);
  expect((await callApi(wiki, "GET", "/api/changes?only=old")).status).toBe(400);
  const { changes } = await pageHistory(wiki, settings, "Hedges");
  expect(changes.map((one) => one.sizeChange)).toEqual([-3, 3, null]);
});
