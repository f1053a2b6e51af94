import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { sessionIn } from "../../support/accounts.ts";
import { nthAddress } from "../../support/clients.ts";
import { startRedis } from "../../support/redis.ts";
import { changeSettings, edit, send, storedText, UNDEFENDED, view } from "../../support/site.ts";
import { startWiki, type Wiki } from "../../support/wiki.ts";

const TYPED = "\n\n  Typed with care: </textarea><script>alert(1)</script> &amp; 한글\n";
const summary = 'A "summary" <b>';

function expectKept(reply, status: number, why: RegExp, text = TYPED) {
  expect(reply.status).toBe(status);
  expect(reply.alert).toMatch(why);
  expect(reply.fields).toMatchObject({ text, summary });
  expect(reply.all("script").filter(({ src }) => !src)).toEqual([]);
  expect(reply.headers.get("cache-control")).toBe("no-store");
}

describe("the edit form", () => {
  let wiki: Wiki;
  beforeAll(async () => {
    wiki = await startWiki({ settings: { ...UNDEFENDED, throttle: { mode: "enforce" } } });
  });
  afterAll(() => wiki.stop());

  let visitors = 0;
  const stranger = () => ({ ip: nthAddress(++visitors) });
  const save = (title: string, text = TYPED, init = {}) =>
    send(wiki, `/edit/${title}`, { text, summary }, { ...stranger(), ...init });
  const asAdmin = (method: string, path: string, json: object) =>
    wiki.fetch(path, { method, admin: true, json });

  test("points to the new title of a page that was moved meanwhile", async () => {
    await save("Before", "A text.");
    const { fields } = await view(wiki, "/edit/Before");
    await send(wiki, "/special/move?title=Before", { to: "After" }, { admin: true });
    const reply = await send(wiki, "/edit/Before", { ...fields, text: TYPED, summary }, stranger());
    expectKept(reply, 409, /now leads to "After"/);
    expect(reply.link("Edit After in a new tab").href).toBe("/edit/After");
    expect(reply.text).not.toContain("Combine both");
  });

  test("says where the sidebar is shown", async () => {
    const { href } = (await view(wiki, "/")).link("Add a sidebar");
    expect((await view(wiki, href)).text).toContain("shown beside every article");
  });

  test("saves under the pseudonym that it announced, with the typed line ends and spaces", async () => {
    const visitor = stranger();
    const pseudonym = /pseudonym (\S+)\./.exec((await view(wiki, "/edit/Kept", visitor)).text)[1];
    expect(await save("Kept", TYPED, visitor)).toMatchObject({
      status: 303,
      location: "/wiki/Kept",
    });
    expect(wiki.git("log", "-1", "--format=%an")).toBe(pseudonym);
    expect(await storedText(wiki, "Kept")).toBe(TYPED);
    expect((await view(wiki, "/edit/Kept")).fields.text).toBe(TYPED);
  });

  test("previews and shows changes without saving", async () => {
    const { fields } = await view(wiki, "/edit/Sandbox");
    const text = fields.text.replace("trying", "**testing**");
    const preview = await send(wiki, "/edit/Sandbox", { ...fields, text, intent: "preview" });
    const changes = await send(wiki, "/edit/Sandbox", { ...fields, text, intent: "changes" });
    expect(preview.html).toContain("<strong>testing</strong>");
    expect(changes.all("del").map((part) => part.text)).toEqual(["trying"]);
    expect(changes.fields).toMatchObject({ text, baseRevision: fields.baseRevision });
    expect(await storedText(wiki, "Sandbox")).toBe(fields.text);
  });

  test("never takes a missing text for an empty one", async () => {
    const { baseRevision } = (await view(wiki, "/edit/Sandbox")).fields;
    expect((await send(wiki, "/edit/Sandbox", { baseRevision })).status).toBe(400);
    expect((await view(wiki, "/edit/Sandbox", { method: "POST", json: {} })).status).toBe(400);
  });

  test("names each blacklisted link", async () => {
    const text = `${TYPED}\nhttps://spam.example/a and https://bit.ly/b`;
    expectKept(await save("Spam", text), 422, /spam\.example\/a.*bit\.ly\/b/, text);
  });

  test("gives an oversize page back", async () => {
    const text = "é ".repeat(200_000);
    expectKept(await save("Large", text), 413, /512 KiB/, text);
  });

  test("keeps the text of a page with a bad title", async () => {
    expectKept(await save(".git"), 400, /reserved/);
  });

  test("keeps the text of a cross-site save", async () => {
    expectKept(
      await save("Crossed", TYPED, { headers: { origin: "https://other.example" } }),
      403,
      /site/,
    );
  });

  test("keeps the text when someone else made the page first", async () => {
    expectKept(await save("Home"), 409, /Home/);
  });

  test("lets a page that was deleted meanwhile be saved again", async () => {
    await save("Doomed", "First.");
    const { fields } = await view(wiki, "/edit/Doomed");
    await send(wiki, "/special/delete?title=Doomed", {}, { admin: true });
    const refused = await send(
      wiki,
      "/edit/Doomed",
      { ...fields, text: TYPED, summary },
      stranger(),
    );
    expectKept(refused, 409, /deleted/);
    expect((await send(wiki, "/edit/Doomed", refused.fields, stranger())).status).toBe(303);
  });

  test("tells a throttled person how long to wait", async () => {
    const visitor = stranger();
    let reply;
    for (let count = 0; count < 20 && reply?.status !== 429; count++)
      reply = await save(`Flood${count}`, TYPED, visitor);
    expectKept(reply, 429, /\d+ (second|minute)/);
    expect(Number(reply.headers.get("retry-after"))).toBeGreaterThan(0);
  });

  test("warns of protection before anyone types, and keeps the text of who does", async () => {
    await asAdmin("PUT", "/api/admin/protections", { title: "Rules", group: "moderator" });
    expect((await view(wiki, "/edit/Rules")).text).toContain("is protected");
    expectKept(await save("Rules"), 403, /protected/);
  });

  test("keeps the text of a blocked editor", async () => {
    await asAdmin("POST", "/api/admin/blocks", { target: "192.0.2.9", reason: "Testing blocks" });
    expectKept(await save("Blocked", TYPED, { ip: "192.0.2.9" }), 403, /Testing blocks/);
  });

  test("keeps the text when the session has ended", async () => {
    const cookie = await sessionIn(wiki, "trusted", "Rowan");
    await asAdmin("PUT", "/api/admin/people/Rowan/disabled", { disabled: true });
    const reply = await save("Ended", TYPED, { headers: { cookie } });
    expectKept(reply, 401, /signed out/);
    expect(reply.link("Sign in in a new tab").target).toBe("_blank");
  });

  test("tells the author of a held edit what becomes of it", async () => {
    await changeSettings(wiki, { review: { holdAnonymous: true } });
    const visitor = stranger();
    const [first, second] = [
      await save("Held", TYPED, visitor),
      await save("Unwanted", TYPED, visitor),
    ];
    const idOf = ({ location }) => new URL(location, wiki.url).searchParams.get("id");
    expect((await view(wiki, first.location, visitor)).text).toContain("held for review");

    await asAdmin("POST", "/api/admin/approve", { id: idOf(first) });
    await asAdmin("POST", "/api/admin/reject", { id: idOf(second), reason: "Off topic" });
    expect((await view(wiki, first.location, visitor)).text).toContain("is published");
    const rejected = await view(wiki, second.location, visitor);
    expect(rejected.text).toContain("Reason: Off topic");
    expect(rejected.all("textarea")[0].text).toBe(TYPED);
  });
});

test("with Redis down a save is a 503 that keeps the text, and pages still open", async () => {
  const redis = await startRedis();
  const env = { UPSTASH_REDIS_REST_URL: redis.url, UPSTASH_REDIS_REST_TOKEN: redis.token };
  const wiki = await startWiki({ settings: UNDEFENDED, env });
  onTestFinished(() => wiki.stop());
  await view(wiki, "/");
  await wiki.idle();
  await redis.close();

  const reply = await edit(wiki, "/edit/Sandbox", TYPED, { summary });
  expectKept(reply, 503, /again in a minute/);
  expect(reply.headers.get("retry-after")).toBe("60");
  for (const path of ["/wiki/Formatting", "/info/Formatting", "/history/Formatting"]) {
    expect((await view(wiki, path)).status).toBe(200);
  }
});
