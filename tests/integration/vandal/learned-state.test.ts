import { expect, test, vi } from "vitest";
import { modelAccuracy, resetLearning } from "../../../src/moderation/learning.ts";
import { restoreBackup } from "../../../src/upkeep/backup/restore-backup.ts";
import { takeBackup } from "../../../src/upkeep/backup/take-backup.ts";
import { changeState } from "../../../src/editing/learning/change-state.ts";
import {
  addRecord,
  MOST_RECORDS,
  readRecords,
} from "../../../src/editing/learning/published-edits.ts";
import { LEARNED } from "../../../src/editing/learning/stored-state.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { undoEdit } from "../../../src/editing/operations/revert.ts";
import { learningWiki } from "../../support/learning-wiki.ts";

const PITCH =
  "Most teams find that their builds get shorter once the configuration is reviewed by the consultants of Brightwell in Leeds.";

async function learnedKeys({ db }) {
  const backup = await takeBackup(db, undefined);
  return { ...backup, keys: backup.keys.filter(({ name }) => name.startsWith("learning:")) };
}

test("a backup carries what was learned to another wiki, and holds none of the text", async () => {
  const { wiki, append, moderator } = await learningWiki();
  const { revision } = await append("Compilers", PITCH, { summary: "Mention Brightwell" });
  await undoEdit(moderator, { title: "Compilers", revision });
  const backup = await learnedKeys(wiki);
  expect(backup.keys).toHaveLength(2);
  expect(JSON.stringify(backup)).not.toMatch(/brightwell|consultants/i);

  const other = await learningWiki();
  await restoreBackup(other.wiki.db, backup);
  expect((await other.append("Linkers", PITCH)).status).toBe("held");
});

test("a published edit has a record without quotations, which follows its page", async () => {
  const { wiki, time, append, moderator } = await learningWiki({ vandal: { mode: "log" } });
  const line = "[Best online casino bonus](https://lucky-spins.example/)";
  const { revision, editor } = await append("Linkers", line);
  await append("Linkers", "A moderator's edit needs no record.", { by: moderator });
  await movePage(moderator, { title: "Linkers", to: "Link editors" });
  const sites = ["lucky-spins.example"];
  const records = await readRecords(wiki.db);
  expect(records).toMatchObject([
    { revision, editor, sites, title: "Link editors", doubted: true, verdict: null },
  ]);
  expect(records[0].time).toBeLessThanOrEqual(time.now);
  expect(records[0].reasons).not.toEqual([]);
  expect(JSON.stringify(records)).not.toMatch(/casino|bonus/);
});

test("the largest records and a full model stay under 2 MB, and the riskiest records are kept", async () => {
  const { wiki, append } = await learningWiki({ vandal: { mode: "log" } });
  const links = Array.from(
    { length: 300 },
    (_, at) => `word${at} <https://${"a".repeat(50)}${at}.example>`,
  );
  await append("Linkers", links.join(" "));
  const [large] = await readRecords(wiki.db);
  expect(large.lesson).not.toBeNull();
  const copy = (at) =>
    addRecord(wiki.db, { ...large, id: String(at).padStart(32, "0"), probability: 0 });
  await Promise.all(Array.from({ length: MOST_RECORDS - 1 }, (_, at) => copy(at)));
  await changeState(wiki.db, ({ learned: { bytes } }) => {
    for (let at = 0; at < bytes.length; at += 65_536)
      crypto.getRandomValues(bytes.subarray(at, at + 65_536));
  });
  expect(Buffer.byteLength(JSON.stringify(await learnedKeys(wiki)))).toBeLessThan(2_000_000);

  await copy(MOST_RECORDS);
  const kept = await readRecords(wiki.db);
  expect(kept.length).toBeLessThan(MOST_RECORDS);
  expect(kept).toContainEqual(large);
});

test("lessons that many function instances give at once are all kept", async () => {
  const { wiki, moderator } = await learningWiki();
  // Each function instance has a database object of its own.
  const teach = () =>
    changeState({ ...wiki.db }, ({ notes }) => {
      notes.tally.heldBad += 1;
    });
  await Promise.all(Array.from({ length: 8 }, teach));
  expect(await modelAccuracy(moderator)).toMatchObject({ heldBad: 8 });
});

test.each([
  [
    "is damaged",
    ({ redis }, key) => redis.hset(key, { version: "new", model: "1:AAAA", notes: "{" }),
  ],
  ["is of the wrong type", ({ redis }, key) => redis.set(key, "text")],
])("the shipped model judges when the state %s, and a reset mends it", async (_, damage) => {
  const { wiki, append, save, admin, moderator } = await learningWiki();
  vi.spyOn(console, "error").mockImplementation(() => {});
  await damage(wiki.db, wiki.db.key(LEARNED));
  expect((await save("Linkers", () => "")).status).toBe("held");
  const first = await append("Parsers", PITCH);
  expect(first.status).toBe("saved");

  await resetLearning(admin);
  const { revision } = await append("Compilers", PITCH);
  await undoEdit(moderator, { title: "Compilers", revision });
  expect((await append("Lexers", PITCH)).status).toBe("held");
});
