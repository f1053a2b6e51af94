import { describe, expect, test } from "vitest";
import { cleanUp } from "../../../src/moderation/clean-up.ts";
import { modelAccuracy, resetLearning } from "../../../src/moderation/learning.ts";
import { markAsSpam } from "../../../src/moderation/review/spam.ts";
import { deletePage } from "../../../src/editing/operations/delete-page.ts";
import { rollbackPage, undoEdit } from "../../../src/editing/operations/revert.ts";
import { approveHeld, rejectHeld } from "../../../src/moderation/review/review.ts";
import { readLedger } from "../../../src/defences/vandal/ledger.ts";
import { catchUp } from "../../../src/editing/catch-up.ts";
import { commitFiles } from "../../support/backend.ts";
import { learningWiki, TOPICS } from "../../support/learning-wiki.ts";

// Calm prose, which the shipped model has no reason to hold.
const PITCH =
  "Most teams find that their builds get shorter once the configuration is reviewed by the consultants of Brightwell in Leeds.";
const COPY = PITCH.replace("Most teams", "Many teams");
const GOOD = "A linker resolves the symbols of several object files and writes one executable.";

describe("a near-copy is held after a moderator", () => {
  const title = "Compilers";
  test.each([
    ["undoes the edit", ({ moderator }, { revision }) => undoEdit(moderator, { title, revision })],
    ["rolls it back", ({ moderator }, { editor }) => rollbackPage(moderator, { title, editor })],
    ["cleans up after its author", ({ moderator }, { editor }) => cleanUp(moderator, { editor })],
    [
      "takes it out by hand",
      ({ save, moderator }) =>
        save(title, (text) => text.replace(`\n${PITCH}\n`, ""), { by: moderator }),
    ],
  ])("%s", async (_, takeBack) => {
    const site = await learningWiki();
    const first = await site.append(title, PITCH);
    expect(first.status).toBe("saved");
    await takeBack(site, first);
    expect((await site.append("Linkers", COPY)).status).toBe("held");
    expect((await site.append("Linkers", GOOD)).status).toBe("saved");
    expect(await modelAccuracy(site.moderator)).toMatchObject({ judged: 1, passedBad: 1 });
  });

  test("deletes the page that it made", async () => {
    const { save, append, moderator } = await learningWiki();
    expect((await save("Build times", () => `${PITCH}\n`)).status).toBe("saved");
    await deletePage(moderator, { title: "Build times" });
    expect((await append("Linkers", COPY)).status).toBe("held");
  });

  test("rolls back an edit that was pushed to git", async () => {
    const { wiki, append, moderator } = await learningWiki();
    const text = wiki.git("show", "HEAD:pages/Compilers.md");
    await commitFiles(wiki.content, { "pages/Compilers.md": `${text}\n\n${PITCH}\n` });
    await catchUp(wiki);
    expect((await rollbackPage(moderator, { title, editor: "Outsider" })).status).toBe("saved");
    expect((await append("Linkers", COPY)).status).toBe("held");
  });

  test.each([
    ["rejects it", rejectHeld],
    ["marks it as spam", markAsSpam],
  ])("%s", async (_, settle) => {
    const { append, moderator, stranger } = await learningWiki();
    const by = await stranger();
    const cautious = { ...by.settings, review: { ...by.settings.review, holdAnonymous: true } };
    const { id } = await append(title, PITCH, { by: { ...by, settings: cautious } });
    await settle(moderator, { id });
    expect((await append("Linkers", COPY)).status).toBe("held");
  });
});

test("a wave from many addresses is held once its first edit is undone, while good edits pass", async () => {
  const { wiki, append, moderator } = await learningWiki();
  const wave = (at) =>
    `Команды сокращают время сборки, когда настройки проверяют консультанты компании Брайтвелл, офис ${at}.`;
  const first = await append("Compilers", wave(0));
  expect(first.status).toBe("saved");
  await rollbackPage(moderator, { title: "Compilers", editor: first.editor });

  const rest = [];
  for (const [at, title] of TOPICS.entries()) rest.push(await append(title, wave(at + 1)));
  expect(rest.map(({ status }) => status)).toEqual(TOPICS.map(() => "held"));
  for (const { id } of rest) await rejectHeld(moderator, { id });
  expect(await modelAccuracy(moderator)).toMatchObject({ judged: 7, right: 6, heldBad: 6 });

  const russian = "Компоновщик связывает объектные файлы и записывает один исполняемый файл.";
  for (const line of [GOOD, russian]) expect((await append("Linkers", line)).status).toBe("saved");
  // What was learned counts towards the sender's score too.
  expect((await readLedger(wiki.db, rest[0].editor))[0].probability).toBeGreaterThan(0.9);
});

test("the score stops a sender of calm spam only once the wiki has learned it", async () => {
  const { append, moderator, stranger } = await learningWiki();
  const run = async () => {
    const by = await stranger();
    const outcomes = [];
    for (const title of TOPICS.slice(1)) outcomes.push(await append(title, PITCH, { by }));
    return outcomes.map(({ status, code }) => code ?? status);
  };
  expect(await run()).toEqual(["saved", "saved", "saved", "saved", "saved"]);
  const { revision } = await append("Compilers", PITCH);
  await undoEdit(moderator, { title: "Compilers", revision });
  expect(await run()).toEqual(["held", "held", "held", "held", "blocked"]);
});

test("approving a near-copy corrects a mistaken undo, and undoing that corrects the approval", async () => {
  const { append, moderator } = await learningWiki();
  const first = await append("Compilers", PITCH);
  await undoEdit(moderator, { title: "Compilers", revision: first.revision });
  const { revision } = await approveHeld(moderator, await append("Linkers", PITCH));
  expect(await modelAccuracy(moderator)).toMatchObject({ heldGood: 1 });
  expect((await append("Parsers", PITCH)).status).toBe("saved");

  await undoEdit(moderator, { title: "Linkers", revision });
  expect(await modelAccuracy(moderator)).toMatchObject({ heldGood: 0, heldBad: 1 });
  expect((await append("Lexers", PITCH)).status).toBe("held");
});

test("an edit counts as good after a week in its page, and only once", async () => {
  const { append, save, upkeep, moderator, stranger } = await learningWiki();
  await append("Linkers", GOOD);
  const by = await stranger();
  await append("Parsers", PITCH, { by });
  await save("Parsers", (text) => text.replace(PITCH, ""), { by });
  await upkeep(6);
  expect(await modelAccuracy(moderator)).toMatchObject({ judged: 0 });
  await upkeep(2);
  const { passedGood } = await modelAccuracy(moderator);
  // The edit that took the pitch out has stood too, but the pitch has not.
  expect(passedGood).toBe(2);
  await upkeep(1);
  expect(await modelAccuracy(moderator)).toMatchObject({ judged: 2 });
});

test("an admin can make the wiki forget, and a moderator cannot", async () => {
  const { wiki, append, moderator, admin } = await learningWiki();
  const { revision } = await append("Compilers", PITCH);
  await undoEdit(moderator, { title: "Compilers", revision });
  expect(await resetLearning(moderator)).toMatchObject({ code: "forbidden" });
  expect((await append("Linkers", COPY)).status).toBe("held");
  expect(await resetLearning(admin)).toEqual({ reset: true });
  await wiki.settled();
  expect((await append("Parsers", COPY)).status).toBe("saved");
  expect(await modelAccuracy(moderator)).toMatchObject({ judged: 0 });
});

describe("with every link to a new site held", () => {
  const cite = (host) =>
    `Register allocation is described in [the second chapter](https://${host}/book/chapter-2) of the book.`;
  const options = { summary: "Add a source" };

  test("a site is known from the first pages, a push, a trusted edit or an approval", async () => {
    const { wiki, append, upkeep, moderator } = await learningWiki({
      vandal: { holdNewSites: true },
    });
    const status = async (host) => (await append("Linkers", cite(host), options)).status;
    expect(await status("annas-notes.example")).toBe("saved");
    for (const host of ["pushed.example", "trusted.example"])
      expect(await status(host)).toBe("held");

    await commitFiles(wiki.content, { "pages/Books.md": cite("pushed.example") });
    await upkeep();
    await append("Parsers", cite("trusted.example"), { by: moderator });
    await approveHeld(moderator, await append("Lexers", cite("approved.example"), options));
    for (const host of ["pushed.example", "trusted.example", "approved.example"])
      expect(await status(host)).toBe("saved");
  });

  test("a stranger's link makes its site known only after a week", async () => {
    const { append, upkeep, stranger, admin, wiki } = await learningWiki();
    expect((await append("Linkers", cite("books.example"), options)).status).toBe("saved");
    const strictly = async (title) => {
      const by = await stranger();
      const settings = { ...by.settings, vandal: { ...by.settings.vandal, holdNewSites: true } };
      return (await append(title, cite("books.example"), { ...options, by: { ...by, settings } }))
        .status;
    };
    await upkeep();
    expect(await strictly("Parsers")).toBe("held");
    await upkeep(8);
    expect(await strictly("Lexers")).toBe("saved");
    await resetLearning(admin);
    await wiki.settled();
    expect(await strictly("Loaders")).toBe("saved");
  });
});
