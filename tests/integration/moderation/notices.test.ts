import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { updateAccount } from "../../../src/accounts/account.ts";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { watchDaily } from "../../../src/upkeep/watch.ts";
import { DAY, HOUR, MINUTE } from "../../../src/core/clock.ts";
import { rejectHeld } from "../../../src/moderation/review/review.ts";
import { setSubscribed } from "../../../src/moderation/notices/email.ts";
import { inertText } from "../../../src/moderation/notices/inert-text.ts";
import { sendTestNotice } from "../../../src/moderation/notices/send-test.ts";
import { addCounts } from "../../../src/storage/counters.ts";
import { callApi, visitAs } from "../../support/backend.ts";
import { CHAT_SERVICES, startChat } from "../../support/chat-services.ts";
import { startDeployment } from "../../support/deployment.ts";
import { firstFew, status } from "../../support/fault-proxy.ts";
import { isWrite } from "../../support/github.ts";
import { startSmtp } from "../../support/smtp.ts";
import { setUp } from "./set-up.ts";

const OFF = { mode: "off" };
const QUIET = { vandal: OFF, throttle: OFF, links: { sources: [] } };
const always = () => true;

async function watched(service = "Slack", more = {}) {
  const chat = await startChat(service);
  let now = Date.parse("2030-01-15T06:00:00Z");
  const settings = { ...QUIET, review: { holdAnonymous: true }, site: { name: "Haie d'été" } };
  const variables = { ...chat.variables, ...more };
  const made = await setUp(settings, { variables, clock: () => now });
  const { wiki, edit, stranger } = made;
  const save = (title) => edit(stranger, () => "Hazel has catkins.", title);
  const hold = async (title) => {
    const held = await save(title);
    await wiki.settled();
    return held;
  };
  const wait = async (time) => {
    now += time;
    await runUpkeep(wiki);
    await wiki.settled();
  };
  return { ...made, chat, save, hold, wait };
}

describe.each(Object.keys(CHAT_SERVICES))("%s", (service) => {
  test("hears of the first held edit at once, and of later ones together after an hour", async () => {
    const { chat, hold, wait } = await watched(service);
    await Promise.all([hold("Hazel"), hold("Holly")]);
    expect(chat.shown).toEqual([expect.stringContaining("https://wiki.test/admin/review")]);
    await hold("Rowan");
    await wait(59 * MINUTE);
    expect(chat.shown).toHaveLength(1);
    await wait(2 * MINUTE);
    await wait(2 * HOUR);
    expect(chat.shown.slice(1)).toEqual([expect.stringMatching(/3 edits are waiting.*“Rowan”/)]);
  });

  test("is left alone after a 429, and then gets the notice", async () => {
    const { chat, hold, wait } = await watched(service);
    chat.inject(firstFew(1, always, () => chat.limited(200)));
    await hold("Hazel");
    await hold("Holly");
    await wait(3 * MINUTE);
    expect(chat.requests).toHaveLength(1);
    await wait(2 * MINUTE);
    expect(chat.shown).toEqual([expect.stringContaining("2 edits")]);
  });

  test("gets all of many long notices, in messages that fit", async () => {
    const { wiki, chat, hold, wait } = await watched(service);
    await hold("Hazel");
    for (const topic of ["a", "b", "c"])
      wiki.notify({ topic, text: topic.repeat(999), quote: "𠀀".repeat(999), path: "/admin" });
    await wiki.settled();
    for (let hours = 0; hours < 3; hours++) await wait(HOUR);
    expect(chat.shown.join().match(/a{400}|b{400}|c{400}/g)).toHaveLength(3);
  });
});

describe("a notice", () => {
  test("delays no save when its address hangs, and is sent later", async () => {
    const { wiki, chat, save, wait } = await watched();
    chat.inject(() => "hang");
    const order = [(await save("Hazel")).status];
    const gaveUp = wiki.settled().then(() => order.push("gave up"));
    order.push((await save("Holly")).status);
    await gaveUp;
    expect(order).toEqual(["held", "held", "gave up"]);
    chat.inject(null);
    await wait(HOUR);
    expect(chat.shown).toEqual([expect.stringContaining("2 edits")]);
  });

  test("waits out a short rate limit on the spot", async () => {
    const { chat, hold } = await watched("Discord");
    chat.inject(firstFew(1, always, () => chat.limited(0.05)));
    await hold("Hazel");
    expect(chat.shown).toHaveLength(1);
  });

  test("is dropped when the edits were settled before its turn", async () => {
    const { chat, hold, wait, moderator, stranger } = await watched();
    await hold("Hazel");
    await hold("Holly");
    await rejectHeld(moderator, { editor: stranger.editor.name });
    await wait(HOUR);
    await hold("Rowan");
    expect(chat.shown).toEqual([expect.stringMatching(/Hazel/), expect.stringMatching(/Rowan/)]);
  });

  test("names a page without its pings, links and phone numbers", async () => {
    const { chat, hold } = await watched("Discord");
    await hold("@everyone see spam.example or 1-800-555-0150");
    expect(chat.shown[0]).toContain("“everyone see spam example or (a number)”");
    expect(JSON.parse(chat.requests[0].body).allowed_mentions).toEqual({ parse: [] });
  });

  test("keeps nothing of a visitor's text that a chat service reads as markup", () => {
    const pieces = ["<!channel>", "<@U1>", "＠here", "[a](b)", "http://", "a．b", "a。b", "\u202e"];
    const piece = fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: "binary" }));
    const holds = fc.property(fc.array(piece), (parts) => {
      const shown = inertText(parts.join(""), 50).replace(/…$/, "").normalize("NFKC");
      expect(shown).not.toMatch(/[<>@#&*_~`|[\]:/\\.。\p{C}]/u);
    });
    fc.assert(holds, { seed: 15 });
  });

  test("reaches ntfy with the wiki's name, a link to tap and the address's password", async () => {
    const chat = await startChat("ntfy");
    const url = chat.variables.HEDGEROW_NOTIFY_URL.replace("//", "//robin:p%40ss@");
    await (await watched("ntfy", { HEDGEROW_NOTIFY_URL: url })).hold("Hazel");
    expect(chat.requests[0].headers).toMatchObject({
      title: `=?UTF-8?B?${Buffer.from("Haie d'été").toString("base64")}?=`,
      click: "https://wiki.test/admin/review",
      authorization: `Basic ${btoa("robin:p@ss")}`,
    });
  });

  test("is mailed to moderators who asked, while they are moderators", async () => {
    const smtp = await startSmtp();
    onTestFinished(smtp.close);
    const { wiki, chat, hold, wait } = await watched("Slack", {
      ...smtp.variables,
      URL: "http://wiki.test",
    });
    const person = async (name, emailConfirmed) => {
      const json = { name, groups: ["moderator"] };
      await callApi(wiki, "POST", "/api/admin/people", { admin: true, json });
      await updateAccount(wiki.db, name, { email: `${name}@example.org`, emailConfirmed });
      return visitAs(wiki, "moderator", { name });
    };
    expect(await setSubscribed(await person("Robin", true), true)).toBeNull();
    expect(await setSubscribed(await person("Wren", false), true)).toMatchObject({
      code: "invalid-request",
    });
    await person("Finch", true);
    chat.inject(() => status(500));
    await hold("Hazel");
    await wait(5 * MINUTE);
    await updateAccount(wiki.db, "Robin", { groups: [] });
    await hold("Holly");
    await wait(HOUR);
    expect(smtp.messages).toEqual([
      { to: ["Robin@example.org"], link: new URL("http://wiki.test/admin/review") },
    ]);
  });

  test("can be tested by an admin, who is told of a failure but not the address", async () => {
    const { wiki, chat, moderator } = await watched();
    const admin = await visitAs(wiki, "admin");
    expect(await sendTestNotice(moderator)).toMatchObject({ code: "forbidden" });
    expect(await sendTestNotice(admin)).toEqual({ message: "Sent by webhook." });
    chat.inject(() => status(404));
    const { message } = await sendTestNotice(admin);
    expect(message).toBe("Not sent by webhook: The address answered 404.");
  });
});

describe("moderators hear", () => {
  test("of a flood of refused saves at once", async () => {
    const { wiki, chat } = await watched();
    const json = { text: "Taken.", baseRevision: null };
    for (let sent = 0; sent < 30; sent++) await callApi(wiki, "PUT", "/api/pages/Hedges", { json });
    await wiki.settled();
    expect(chat.shown).toEqual([expect.stringContaining("A flood is under way")]);
  });

  test("once of a flood at the gate", async () => {
    const { wiki, chat, wait } = await watched();
    await addCounts(wiki.db, { "request:block:crawler": 499 });
    await wait(5 * MINUTE);
    await addCounts(wiki.db, { "request:challenge:browser": 101 });
    await wait(5 * MINUTE);
    await wait(HOUR);
    expect(chat.shown).toEqual([expect.stringContaining("600 stopped requests in an hour")]);
  });

  test("each week what was stopped and what waits", async () => {
    const { wiki, chat, hold, wait } = await watched();
    for (let day = 1; day <= 9; day++) {
      await wait(day === 1 ? 0 : DAY);
      await watchDaily(wiki);
      if (day !== 3) continue;
      await hold("Hazel");
      await addCounts(wiki.db, { "edit:refused:spam-link": 4, "request:block:crawler": 12 });
    }
    expect(chat.shown.slice(1)).toEqual([
      expect.stringMatching(/1 held and 4 refused.*blocked 12 requests.*1 edit for review/),
    ]);
  });

  async function deployed() {
    const chat = await startChat();
    const wiki = await startDeployment({ settings: QUIET });
    onTestFinished(wiki.close);
    const fn = wiki.instance(chat.variables);
    const upkeep = () => runUpkeep(fn).then(fn.settled);
    return { chat, wiki, fn, upkeep };
  }

  test("at once that GitHub takes no edits", async () => {
    const { chat, wiki, fn, upkeep } = await deployed();
    await upkeep();
    wiki.github.inject((request) => (isWrite(request) ? status(503) : undefined));
    await fn.call("PUT", "/api/pages/Hazel", { text: "Catkins.", baseRevision: null });
    await fn.settled();
    expect(chat.shown).toEqual([expect.stringContaining("The repository is not taking edits.")]);
  });

  test("once that Redis is down", async () => {
    const { chat, wiki, upkeep } = await deployed();
    wiki.redis.inject(() => status(500));
    await upkeep();
    await upkeep();
    expect(chat.shown).toEqual([expect.stringContaining("Redis fails")]);
  });

  test("that the GitHub token is near its end", async () => {
    const { chat, wiki, upkeep } = await deployed();
    const expiry = new Date(Date.now() + 5.5 * DAY).toUTCString();
    const headers = { "github-authentication-token-expiration": expiry };
    wiki.github.inject(({ path }) =>
      path === wiki.path ? Response.json({ default_branch: "main" }, { headers }) : undefined,
    );
    await upkeep();
    expect(chat.shown).toEqual([expect.stringContaining("The token expires in 5 days")]);
  });
});
