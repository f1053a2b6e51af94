import { expect, test } from "vitest";
import { markWaveAsSpam } from "../../../src/moderation/review/spam-wave.ts";
import { listHeld, rejectHeld } from "../../../src/moderation/review/review.ts";
import { waveOf } from "../../../src/editing/queue/waves.ts";
import { learningWiki } from "../../support/learning-wiki.ts";

const PITCH =
  "Most teams find that their builds get shorter once the configuration is reviewed by the consultants of Brightwell in Leeds.";
const COVER = "<https://stackoverflow.com/q/1> <https://annas-notes.example/b>";
const SPAM = (site) => `[Best online casino bonus](https://${site}/)`;

test("a wave shares a new site or its text, and familiar sites and go-betweens add nobody", async () => {
  const { append, moderator } = await learningWiki({ review: { holdAnonymous: true } });
  const honest = `Lexers split text into tokens, says <https://books.example/lex>. ${COVER}`;
  await append("Compilers", `${PITCH} <https://brightwell.example/>`);
  await append("Linkers", PITCH.replace("Most", "Many"));
  await append("Parsers", "Read <https://www.brightwell.example/x> and <https://books.example/>.");
  await append("Lexers", honest);
  await append("Loaders", `Cheap loans for all. ${COVER}`);
  const held = await listHeld(moderator);
  const wave = waveOf(held[0], held);
  expect(wave).toMatchObject([
    { edit: { title: "Linkers" }, site: null },
    { edit: { title: "Parsers" }, site: "brightwell.example" },
  ]);
  expect(waveOf(held[4], held)).toEqual([]);

  const ids = [held[0].id, ...wave.map(({ edit }) => edit.id), "settled already"];
  expect(await rejectHeld(moderator, { ids })).toEqual({ rejected: 3 });
  expect(await listHeld(moderator)).toMatchObject([{ title: "Lexers" }, { title: "Loaders" }]);
});

test("marking a wave as spam lists its site, blocks its authors and undoes what they published", async () => {
  const { wiki, append, moderator, stranger } = await learningWiki();
  const [first, second, unticked] = [await stranger(), await stranger(), await stranger()];
  expect((await append("Lexers", PITCH, { by: second })).status).toBe("saved");
  const { id } = await append("Compilers", SPAM("spins.example"), { by: first });
  const alike = [(await append("Linkers", SPAM("spins.example"), { by: second })).id];
  await append("Parsers", SPAM("spins.example"), { by: unticked });
  const wave = { id, alike, domains: ["spins.example", "not-in-the-edit.example"] };

  expect(await markWaveAsSpam(await stranger(), wave)).toMatchObject({ status: "refused" });
  expect(await markWaveAsSpam(moderator, wave)).toEqual({
    domains: ["spins.example"],
    rejected: 2,
    blocked: 2,
    undone: 1,
    left: [],
  });
  expect(wiki.git("show", "HEAD:pages/Lexers.md")).not.toContain("Brightwell");
  expect(await listHeld(moderator)).toMatchObject([{ title: "Parsers" }]);
  expect(await append("Loaders", "Hello.", { by: first })).toMatchObject({ code: "blocked" });
  expect(await append("Loaders", SPAM("spins.example"), { by: unticked })).toMatchObject({
    code: "spam-link",
  });
});
