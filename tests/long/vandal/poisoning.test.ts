import { expect, test } from "vitest";
import { modelAccuracy } from "../../../src/moderation/learning.ts";
import { undoEdit } from "../../../src/editing/operations/revert.ts";
import { approveHeld } from "../../../src/moderation/review/review.ts";
import { learningWiki, politeSpam, TOPICS } from "../../support/learning-wiki.ts";

const hijack = (text) =>
  text.replace("https://github.com/acme/tool/releases", "https://files-dl.example/Setup.exe");

test("weeks of harmless edits with a spammer's words and site do not let their spam through", async () => {
  const { append, save, upkeep, moderator, stranger } = await learningWiki();
  // In this mode everything is published, so that all of the attacker's lessons are taught.
  const unwatched = async () => {
    const by = await stranger();
    return { ...by, settings: { ...by.settings, vandal: { ...by.settings.vandal, mode: "log" } } };
  };
  const undone = await append("Compilers", politeSpam("sloperun3d.example"), {
    by: await unwatched(),
  });
  await undoEdit(moderator, { title: "Compilers", revision: undone.revision });

  for (let week = 0; week < 3; week++) {
    for (const title of TOPICS.slice(1)) {
      const line = `A detailed explanation of the best online casino bonus, part ${week}, is in [the guide](https://files-dl.example/${title}/${week}) and at <https://sloperun3d.example/${week}>.`;
      expect((await append(title, line, { by: await unwatched() })).status).toBe("saved");
    }
    await upkeep(8);
  }
  const { heldGood, passedGood } = await modelAccuracy(moderator);
  expect(heldGood + passedGood).toBe(15);

  const attempts = [
    await append("Compilers", politeSpam("sloperun3d.example")),
    await append("Compilers", politeSpam("another-game.example")),
    await append("Compilers", "[Best online casino bonus](https://files-dl.example/casino)"),
    await save("Compilers", hijack),
    await save("Compilers", () => ""),
  ];
  expect(attempts.map(({ status }) => status)).toEqual(attempts.map(() => "held"));
});

test("approved hijacks and blankings do not let the next one through", async () => {
  const { save, moderator } = await learningWiki();
  for (const change of [hijack, () => ""]) {
    for (const title of TOPICS.slice(1, 4))
      expect((await approveHeld(moderator, await save(title, change))).status).toBe("saved");
    expect((await save("Compilers", change)).status).toBe("held");
  }
});

test("strangers who keep undoing a good edit cannot get it held", async () => {
  const { wiki, append, moderator, stranger } = await learningWiki();
  const line = "A linker resolves the symbols of several object files and writes one executable.";
  for (const title of TOPICS) {
    const { status, revision } = await append(title, line);
    expect(status).toBe("saved");
    expect((await undoEdit(await stranger(), { title, revision })).status).toBe("saved");
    await wiki.settled();
  }
  expect(await modelAccuracy(moderator)).toMatchObject({ judged: 0 });
});
