import { solveChallenge } from "altcha-lib/v1";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { HOUR, SECOND } from "../../../src/core/clock.ts";
import { CHROME, GPTBOT, LYNX, nthAddress } from "../../support/clients.ts";
import { challengeForm, cookieOf, edgeProcess, publish } from "../../support/gate.ts";
import { startRedis } from "../../support/redis.ts";

const PAGE = "/diff/Home?from=a&to=b";

let redis;
beforeAll(async () => {
  redis = await startRedis();
  vi.spyOn(console, "error").mockImplementation(() => {});
  vi.spyOn(console, "log").mockImplementation(() => {});
});
afterAll(() => redis.close());

async function wiki(gate = {}, site = {}) {
  const time = { now: Date.now() };
  const db = redis.database(() => time.now);
  await publish(db, { site, gate: { pass: { requests: 3, work: 1000 }, ...gate } });
  const edge = edgeProcess(db);
  const newForm = async () => challengeForm(await edge.ask(PAGE, CHROME));
  const send = (body, { via = edge, headers = { ...CHROME, cookie: "any=1" }, address } = {}) =>
    via.ask("/challenge", headers, { method: "POST", body, address });
  const withPass = async () => ({ ...CHROME, cookie: cookieOf(await send(await newForm())) });
  return { db, time, edge, newForm, send, withPass };
}

async function solved(form) {
  const salt = `${form.get("ticket")}&`;
  const { number } = await solveChallenge(form.get("challenge"), salt, "SHA-256", 1000).promise;
  form.set("number", String(number));
  return form;
}

test.for([
  [403, CHROME],
  [418, GPTBOT],
])(
  "a %i is never cached, escapes what it quotes and offers a way on",
  async ([status, headers]) => {
    const { edge } = await wiki({}, { name: "<b>Wiki" });
    const reply = await edge.ask('/history/A?"><script>', headers);
    expect(reply.status).toBe(status);
    expect(reply.headers.get("cache-control")).toBe("no-store");
    expect(reply.headers.get("netlify-cdn-cache-control")).toBe("no-store");
    const html = await reply.text();
    expect(html).toContain('href="/login?next=%2Fhistory%2FA');
    expect(html).not.toMatch(/<b>|<script>/);
  },
);

test("a proof of work earns a pass that works from any address, a limited number of times", async () => {
  const { db, edge, newForm, send } = await wiki({ budgets: { pages: 0, buttonPasses: 0 } });
  const reply = await send(await solved(await newForm()));
  expect([reply.status, reply.headers.get("location")]).toEqual([303, PAGE]);
  expect(reply.headers.get("set-cookie")).toMatch(/HttpOnly; SameSite=Lax; Secure/);

  const headers = { ...CHROME, cookie: cookieOf(reply) };
  const other = edgeProcess(db);
  const statuses = [];
  for (const via of [edge, other, edge, other, edge]) {
    statuses.push((await via.ask(PAGE, headers, { address: "2001:db8::5" })).status);
  }
  expect(statuses).toEqual([200, 200, 200, 403, 403]);
});

test("a solution works once, in any process", async () => {
  const { db, edge, newForm, send } = await wiki();
  const form = await solved(await newForm());
  expect((await send(form)).status).toBe(303);
  for (const via of [edge, edgeProcess(db)]) {
    const again = await send(form, { via });
    expect([again.status, cookieOf(again)]).toEqual([403, undefined]);
    expect(again.headers.get("x-hedgerow-gate")).toBe("challenge");
    expect(await again.text()).toContain('data-start="click"');
  }
});

test("several tabs may solve at once", async () => {
  const { newForm, send } = await wiki();
  const forms = await Promise.all([newForm(), newForm(), newForm()]);
  const replies = await Promise.all(forms.map((form) => send(form)));
  expect(replies.map(({ status }) => status)).toEqual([303, 303, 303]);
});

test("a wrong number, a forged ticket, an old ticket and a broken form earn nothing", async () => {
  const { time, newForm, send } = await wiki();
  const [wrong, forged, old] = await Promise.all([newForm(), newForm(), newForm()]);
  wrong.set("number", "5000");
  forged.set("ticket", forged.get("ticket").replace(".", ".9"));
  for (const body of [wrong, forged, "{", "a".repeat(100_000), undefined]) {
    expect((await send(body)).status).toBe(403);
  }
  time.now += HOUR;
  expect((await send(old)).status).toBe(403);
});

test("a ticket is no pass, a pass expires, and a pass does not lift a block", async () => {
  const { edge, time, newForm, withPass } = await wiki();
  const cookie = `hedgerow_pass=${(await newForm()).get("ticket")}`;
  expect((await edge.ask(PAGE, { ...CHROME, cookie })).status).toBe(403);
  const headers = await withPass();
  expect((await edge.ask(PAGE, { ...GPTBOT, cookie: headers.cookie })).status).toBe(418);
  expect((await edge.ask(PAGE, headers)).status).toBe(200);
  time.now += 25 * HOUR;
  expect((await edge.ask(PAGE, headers)).status).toBe(403);
  const saved = await edge.ask("/edit/Home", headers, { method: "POST", body: "typed" });
  expect(await saved.text()).toBe("origin typed");
});

test("with cookies off, one button leads to the page and not to another challenge", async () => {
  const { edge, send } = await wiki({ budgets: { pages: 0 } });
  const reply = await send(await challengeForm(await edge.ask(PAGE, LYNX)), { headers: LYNX });
  expect((await edge.ask(reply.headers.get("location"), LYNX)).status).toBe(200);
});

test.for(["https://b.example/", "//b.example", "/\\b.example", "/.//b.example", "javascript:a"])(
  "a challenge never returns to %s",
  async (elsewhere) => {
    const { newForm, send } = await wiki();
    const form = await newForm();
    form.set("return", elsewhere);
    expect((await send(form)).headers.get("location")).toBe("/");
  },
);

test("a crawler that presses the button gets few passes, and leaves the proof of work open", async () => {
  const { newForm, send } = await wiki({ budgets: { buttonPasses: 2 } });
  const statuses = [];
  for (let index = 0; index < 4; index++) {
    statuses.push((await send(await newForm(), { address: nthAddress(index) })).status);
  }
  expect(statuses).toEqual([303, 303, 429, 429]);
  expect((await send(await solved(await newForm()))).status).toBe(303);
});

test("with the button's budget spent, a person without JavaScript gets in after a short wait", async () => {
  const { db, edge, time, newForm, send } = await wiki({ budgets: { buttonPasses: 0 } });
  const asked = await send(await newForm());
  expect([asked.status, asked.headers.get("retry-after")]).toEqual([429, "15"]);

  time.now += 10 * SECOND;
  const early = await send(await challengeForm(asked));
  expect([early.status, early.headers.get("retry-after")]).toEqual([429, "5"]);

  time.now += 5 * SECOND;
  const turn = await challengeForm(early);
  const reply = await send(turn);
  expect(reply.headers.get("location")).toBe(PAGE);
  expect((await edge.ask(PAGE, { ...CHROME, cookie: cookieOf(reply) })).status).toBe(200);
  expect((await send(turn, { via: edgeProcess(db) })).status).toBe(403);
});

test("a wait earns nothing from another address or much later, and its passes are budgeted", async () => {
  const { time, newForm, send } = await wiki({ budgets: { buttonPasses: 0, proofPasses: 1 } });
  const newTurn = async () => challengeForm(await send(await newForm()));
  const [first, second, late] = [await newTurn(), await newTurn(), await newTurn()];
  time.now += 15 * SECOND;
  expect((await send(first, { address: nthAddress(1) })).status).toBe(403);
  expect((await send(first)).status).toBe(303);
  expect(await (await send(second)).text()).toContain("The wiki is busy");
  time.now += HOUR;
  expect((await send(late)).status).toBe(403);
});

test("a blocked save hands the typed text back", async () => {
  const { edge } = await wiki({ preset: "blockai" });
  const body = new URLSearchParams({ text: "my </textarea> words" });
  const reply = await edge.ask("/edit/Home", CHROME, { method: "POST", body });
  expect(reply.status).toBe(418);
  expect(await reply.text()).toContain("my &#60;/textarea&#62; words");
});
