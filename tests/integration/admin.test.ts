import { describe, expect, test } from "vitest";
import { readActivity } from "../../src/moderation/activity.ts";
import { findConcerns } from "../../src/moderation/attention.ts";
import { linkToWhitelist, logAsCsv, viewLog } from "../../src/moderation/log-view.ts";
import { fitNotice, formOf } from "../../src/web/forms/admin/page.ts";
import { SETTINGS_SECTIONS, settingsField } from "../../src/web/forms/settings/fields.ts";
import { inputsOf, patchOf } from "../../src/web/forms/settings/inputs.ts";
import { addedDomains } from "../../src/moderation/review/added-domains.ts";
import { DAY, HOUR } from "../../src/core/clock.ts";
import { catchUp } from "../../src/editing/catch-up.ts";
import { DEFAULT_SETTINGS } from "../../src/settings/schema.ts";
import { addCounts } from "../../src/storage/counters.ts";
import { openDatabase } from "../../src/storage/database.ts";
import { appendLog, expireLogs, LOG_CAP, readLog } from "../../src/storage/logs.ts";
import { callApi, commitFiles, testBackend, visitAs } from "../support/backend.ts";

describe("the settings form", () => {
  /** What a browser sends for the untouched form. */
  function sent(field, into = new URLSearchParams()) {
    for (const child of field.fields ?? field.items ?? []) sent(child, into);
    if (field.fields || field.items) return into;
    const values = field.kind === "choice" ? [field.value ?? field.options[0]] : inputsOf(field);
    for (const value of values) into.append(field.name, value);
    return into;
  }
  function patchAfter(section, changes, value = DEFAULT_SETTINGS[section]) {
    const field = settingsField(section, value);
    const form = sent(field);
    for (const [name, values] of Object.entries(changes)) {
      form.delete(name);
      for (const text of values) form.append(name, text);
    }
    return patchOf(field, formOf(form));
  }

  test.each(SETTINGS_SECTIONS)("of $key changes nothing when it is untouched", ({ key }) => {
    expect(patchAfter(key, {})).toBeUndefined();
  });

  test("sends only what changed, and an emptied field brings back its default", () => {
    expect(
      patchAfter("review", { "review.holdAnonymous": ["on"], "review.queueLimit": [""] }),
    ).toEqual({ holdAnonymous: true, queueLimit: null });
    expect(
      patchAfter("accounts", { "accounts.signUp": [], "accounts.rights.newbie": ["edit"] }),
    ).toEqual({ signUp: false, rights: { newbie: ["edit"] } });
    expect(patchAfter("throttle", { "throttle.limits.edit.anon": ["", ""] })).toEqual({
      limits: { edit: { anon: false } },
    });
  });

  test("adds and removes a gate rule", () => {
    const { rules } = patchAfter("gate", {
      "gate.rules.0.name": ["Drafts"],
      "gate.rules.0.path": ["/wiki/Drafts/*"],
    });
    expect(rules).toEqual([{ name: "Drafts", path: "/wiki/Drafts/*", effect: "weigh" }]);
    expect(
      patchAfter("gate", { "remove:gate.rules.0": ["on"] }, { ...DEFAULT_SETTINGS.gate, rules }),
    ).toEqual({ rules: [] });
  });
});

describe("logs", () => {
  test("are capped, and drop entries after 90 days", async () => {
    let now = Date.now();
    const { db } = await testBackend({ clock: () => now });
    await appendLog(db, "gate", ...Array.from({ length: LOG_CAP }, () => ({ action: "old" })));
    now += 2 * DAY;
    await appendLog(db, "gate", { action: "new" });
    expect(await readLog(db, "gate")).toHaveLength(LOG_CAP);
    now += 89 * DAY;
    await expireLogs(db);
    expect(await db.redis.zcard(db.key("log:gate"))).toBe(1);
  });

  test("filter by text, action and date, and keep addresses from moderators, even in a search", async () => {
    const wiki = await testBackend({ clock: () => Date.parse("2030-01-15T12:00:00Z") });
    await appendLog(
      wiki.db,
      "vandal",
      { action: "held", address: "192.0.2.9", page: "Hazel" },
      { action: "blocked", page: "Holly" },
    );
    const found = async (group, filter) =>
      (await viewLog(await visitAs(wiki, group), "vandal", filter)).entries.map(({ page }) => page);
    expect(await found("admin", { q: "192.0.2" })).toEqual(["Hazel"]);
    expect(await found("moderator", { q: "192.0.2" })).toEqual([]);
    expect(
      await found("moderator", { action: "blocked", since: "2030-01-15", until: "2030-01-15" }),
    ).toEqual(["Holly"]);
    expect(await found("moderator", { since: "2030-01-16" })).toEqual([]);
  });

  test("whitelist a link that is too long for them to keep whole, but not its site", async () => {
    const wiki = await testBackend({ files: { "lists/spam-blacklist.txt": "short\\.test\n" } });
    const save = (title, text) =>
      callApi(wiki, "PUT", `/api/pages/${title}`, {
        admin: true,
        json: { text, baseRevision: null },
      });
    const long = `https://short.test/guide?id=${"a".repeat(600)}`;
    await save("Guide", long);
    const url = linkToWhitelist((await readLog(wiki.db, "links"))[0]);
    await callApi(wiki, "POST", "/api/admin/whitelist-link", { admin: true, json: { url } });
    expect((await save("Guide", long)).body.status).toBe("saved");
    expect((await save("Other", "https://short.test/other")).body.error.code).toBe("spam-link");
    expect(
      linkToWhitelist({ details: { url: "https://short.test/".padEnd(500, "a") } }),
    ).toBeNull();
    expect(linkToWhitelist({ details: { rule: "junk" } })).toBeNull();
  });

  test.each(["=1+1", "+1", "-1", "@SUM(A1)", " =1+1", "\t=1"])(
    "keep %j as text in a spreadsheet",
    (page) => {
      expect(logAsCsv([{ time: 0, action: "held", page }])).toContain(`"'${page.trimStart()}"`);
    },
  );
});

test("spam never lists an ending that other sites share", () => {
  const hosts = [
    "com",
    "www.co.uk",
    "github.io",
    "pills.github.io",
    "www.pills.test",
    "a_b.test",
    "192.0.2.1",
    "[2001:db8::1]",
  ];
  const after = hosts.map((host) => `<a href="http://${host}/">link</a>`).join("\n");
  expect(addedDomains({ files: [{ before: null, after }] })).toEqual([
    "pills.github.io",
    "pills.test",
    "a_b.test",
    "192.0.2.1",
    "[2001:db8::1]",
  ]);
});

test("a notice is cut only when it would not fit a cookie, and shows the cut", () => {
  const notes = "It has no effect. ".repeat(100);
  expect(fitNotice(notes)).toBe(notes);
  expect(fitNotice("🌳".repeat(1000))).toBe(`${"🌳".repeat(250)}…`);
});

test("activity is summed by hour for a day and by day for a month", async () => {
  let now = Date.parse("2030-01-10T05:30:00Z");
  const { db } = await testBackend({ clock: () => now });
  await addCounts(db, { "edit:published": 7 });
  now += 2 * DAY + HOUR;
  await addCounts(db, {
    "edit:published": 1,
    "edit:refused:spam-link": 2,
    "request:block:training": 5,
    "rule:block:client-policy": 5,
  });
  const [day, month] = [await readActivity(db, "day"), await readActivity(db, "month")];
  expect(day.edits.bars.filter(({ counts }) => counts[0])).toEqual([
    { label: "06:00", counts: [1, 0, 2] },
  ]);
  expect(month.edits.bars.at(-3)).toEqual({ label: "2030-01-10", counts: [7, 0, 0] });
  expect([day.byClient, day.byRule, day.byReason]).toEqual([
    [{ label: "training", counts: [0, 0, 5] }],
    [{ label: "client-policy", counts: [0, 0, 5] }],
    [{ label: "spam-link", counts: [0, 0, 2] }],
  ]);
});

test("the overview names a broken settings file, held edits and a missing source", async () => {
  const wiki = await testBackend({
    settings: { review: { holdAnonymous: true }, links: { sources: ["page:Gone"] } },
  });
  await callApi(wiki, "PUT", "/api/pages/Hazel", { json: { text: "Hazel.", baseRevision: null } });
  await commitFiles(wiki.content, { "settings.json": '{"site": {"name": 5}}' });
  await catchUp(wiki);
  expect((await findConcerns(await visitAs(wiki, "admin"))).map(({ text }) => text)).toEqual([
    expect.stringContaining("site.name"),
    expect.stringContaining("1 edit is waiting"),
    expect.stringContaining("page:Gone"),
  ]);
});

test("the overview says so when Redis fails", async () => {
  const wiki = await testBackend();
  const visit = await visitAs(wiki, "admin");
  const db = openDatabase({ url: wiki.redisUrl, token: "a wrong token" });
  const concerns = await findConcerns({ ...visit, backend: { ...wiki, db } });
  expect(concerns[0]).toMatchObject({ tone: "error", href: "/admin/services" });
});
