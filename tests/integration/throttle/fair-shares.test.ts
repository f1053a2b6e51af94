import { describe, expect, test } from "vitest";
import { findConcerns } from "../../../src/moderation/attention.ts";
import { listHeld } from "../../../src/moderation/review/review.ts";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { readPage } from "../../../src/wiki/page.ts";
import { throttle } from "../../../src/editing/limits/throttle.ts";
import { testBackend, visitAs } from "../../support/backend.ts";

const TEXT = "Hedges shelter birds through the winter.\n";
const files = { "pages/Hedges.md": TEXT, "lists/spam-blacklist.txt": "spam\\.example\n" };
const NEWCOMER = "203.0.113.77";
const nameOf = (outcome) => outcome.code ?? outcome.status;

/** Who comes, by the number of the attempt, and the part of a limit that they must stay under. */
const SPENDERS = [
  ["one address", () => "192.0.2.1", 0.25],
  ["one IPv6 /64", (n) => `2001:db8::${n + 1}`, 0.25],
  ["one IPv4 /24", (n) => `192.0.2.${n + 1}`, 0.4],
  ["one IPv6 /48", (n) => `2001:db8:0:${n + 1}::1`, 0.4],
  ["eight networks, one after another", (n) => `10.0.${Math.floor(n / 8)}.1`, 0.8],
];

async function setUp(settings) {
  const wiki = await testBackend({ files, settings: { vandal: { mode: "off" }, ...settings } });
  const from = (address) => visitAs(wiki, "anonymous", { address });
  let pages = 0;
  const create = (visit) =>
    savePage(visit, { title: `Page ${++pages}`, text: TEXT, baseRevision: null });
  const overview = async (group) => {
    await wiki.settled();
    const concerns = await findConcerns(await visitAs(wiki, group));
    return concerns.map(({ text }) => text).join("\n");
  };
  return { wiki, from, create, overview };
}

const onlyShared = (action, count, more = {}) => ({
  throttle: { limits: { [action]: { ip: false, subnet: false, anon: [count, 3600] } }, ...more },
});

describe.each(["edit", "signup"])("the limit that all strangers share for %s", (action) => {
  test.each(SPENDERS)("is not used up by %s", async (_name, addressOf, part) => {
    const { from } = await setUp(onlyShared(action, 60));
    let taken = 0;
    for (let n = 0; n < 64; n++) if (!(await throttle(await from(addressOf(n)), action))) taken++;
    expect(taken).toBeGreaterThan(10);
    expect(taken).toBeLessThanOrEqual(60 * part);
    expect(await throttle(await from(NEWCOMER), action)).toBeNull();
  });
});

describe("the anonymous edit limit", () => {
  test("is not spent by saves that change nothing, are refused or are held already", async () => {
    const { wiki, from, create } = await setUp(onlyShared("edit", 2));
    const visit = await from("192.0.2.1");
    const { revision: baseRevision } = await readPage(wiki, visit.settings, "Hedges");
    const edits = [
      { title: "Hedges", text: TEXT, baseRevision },
      { title: "Hedges", text: "https://spam.example/", baseRevision },
      { title: "Hedges", text: "Made again.", baseRevision: null },
      { title: "_Footer", text: TEXT, baseRevision: null },
    ];
    const outcomes = [];
    for (const edit of [...edits, ...edits]) {
      outcomes.push(nameOf(await savePage(visit, edit)));
      await wiki.settled();
    }
    const once = ["saved", "spam-link", "edit-conflict", "held"];
    expect(outcomes).toEqual([...once, ...once]);
    const newcomer = await from(NEWCOMER);
    expect([await create(newcomer), await create(newcomer)].map(nameOf)).toEqual([
      "saved",
      "rate-limited",
    ]);
  });

  test("tells someone who has had their share so, and the Overview names them", async () => {
    const { from, overview } = await setUp(onlyShared("edit", 20));
    const visit = await from("192.0.2.1");
    for (let n = 0; n < 10; n++) await throttle(visit, "edit");
    expect((await throttle(visit, "edit")).message).toContain("Your address has had its share");
    const forModerators = await overview("moderator");
    expect(forModerators).toContain(`${visit.editor.name} (5)`);
    expect(forModerators).not.toContain("192.0.2");
    expect(await overview("admin")).toContain(`${visit.editor.name} at 192.0.2.1 (5)`);
  });
});

describe("the review queue", () => {
  const review = { holdAnonymous: true, queueLimit: 40 };
  const settings = { review, throttle: { mode: "off" }, underAttackUntil: "2999-01-01T00:00:00Z" };

  test.each(SPENDERS)("is not filled by %s", async (_name, addressOf, part) => {
    const { wiki, from, create } = await setUp(settings);
    await Promise.all(Array.from({ length: 44 }, async (_, n) => create(await from(addressOf(n)))));
    const { length } = await listHeld(await visitAs(wiki, "moderator"));
    expect(length).toBeGreaterThan(5);
    expect(length).toBeLessThanOrEqual(40 * part);
    expect(nameOf(await create(await from(NEWCOMER)))).toBe("held");
  });

  test.each([
    ["new accounts on one address", "newbie", (n) => ({ name: `Sock ${n}` })],
    ["one account on many addresses", "autoconfirmed", (n) => ({ address: `10.0.${n}.1` })],
  ])("is not filled by %s", async (_name, group, whoOf) => {
    const { wiki, create } = await setUp(settings);
    for (let n = 0; n < 15; n++) await create(await visitAs(wiki, group, whoOf(n)));
    expect((await listHeld(await visitAs(wiki, "moderator"))).length).toBeLessThanOrEqual(10);
  });

  test("keeps a quarter for established accounts, whatever strangers do", async () => {
    const { wiki, from, create, overview } = await setUp({
      ...settings,
      review: { queueLimit: 8 },
    });
    const outcomes = [];
    for (let n = 0; n < 7; n++) outcomes.push(await create(await from(`10.0.${n}.1`)));
    outcomes.push(await create(await visitAs(wiki, "newbie")));
    expect(outcomes.map(nameOf)).toEqual([...Array(6).fill("held"), "unavailable", "unavailable"]);
    expect(await overview("moderator")).toContain("only from established accounts");
    expect(nameOf(await create(await visitAs(wiki, "autoconfirmed")))).toBe("held");
  });

  test("takes a whole class from a school that is listed", async () => {
    const listed = { excludedAddresses: ["192.0.2.1"] };
    const { from, create } = await setUp({ review, throttle: listed });
    const school = await from("192.0.2.1");
    for (let n = 0; n < 30; n++) expect(nameOf(await create(school))).toBe("held");
  });

  test("is on the Overview with who fills it, and with addresses for admins alone", async () => {
    const { wiki, from, create, overview } = await setUp(settings);
    const visit = await from("192.0.2.1");
    for (let n = 0; n < 4; n++) await create(visit);
    const forModerators = await overview("moderator");
    expect(forModerators).toContain(`${visit.editor.name} (4)`);
    expect(forModerators).not.toContain("192.0.2");
    expect(JSON.stringify(await listHeld(await visitAs(wiki, "moderator")))).not.toContain("192.0");
    expect(await overview("admin")).toContain(`${visit.editor.name} at 192.0.2.1 (4)`);
  });
});
