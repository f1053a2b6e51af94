import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { updateAccount } from "../../../src/accounts/account.ts";
import { addBlock } from "../../../src/accounts/blocks.ts";
import { createAccount } from "../../../src/accounts/registry.ts";
import { sessionCookies } from "../../../src/accounts/session.ts";
import { GROUPS } from "../../../src/core/editor.ts";
import { openDatabase } from "../../../src/storage/database.ts";
import { CHROME_INSIDE } from "../../support/clients.ts";
import { startWiki } from "../../support/wiki.ts";
import { routeFor, ROUTES } from "./routes.ts";

const TURNED_AWAY = /sign in|forbidden/;
const CALLERS = [...GROUPS, "owner"];
const STAFF = ["moderator", "admin", "owner"];
const ADMITTED = {
  anyone: CALLERS,
  account: CALLERS.filter((caller) => caller !== "anonymous"),
  autoconfirmed: ["autoconfirmed", "trusted", "bot", ...STAFF],
  moderator: STAFF,
  admin: ["admin", "owner"],
  /** It takes a secret of its own, which no session stands in for. */
  nobody: [],
};

const ROWS = readFileSync(new URL("table.txt", import.meta.url), "utf8")
  .split("\n")
  .filter((line) => line && !line.startsWith("#"))
  .map((line) => {
    const [who, method, url, ...body] = line.split(/ +/);
    return { who, method, url, body: body.join(" ") || undefined };
  });

const wiki = await startWiki({ settings: { gate: { mode: "off" }, throttle: { mode: "off" } } });
afterAll(() => wiki.stop());

const { UPSTASH_REDIS_REST_URL, UPSTASH_REDIS_REST_TOKEN, HEDGEROW_SECRET } = wiki.variables;
const db = openDatabase({ url: UPSTASH_REDIS_REST_URL, token: UPSTASH_REDIS_REST_TOKEN });

async function signedIn(name, groups) {
  const account = await createAccount(db, { name, groups });
  const [cookie] = await sessionCookies(account, HEDGEROW_SECRET, Date.now());
  return { cookie: `${cookie.name}=${cookie.value}` };
}

const credentials = { anonymous: {}, owner: { authorization: `Bearer ${wiki.adminToken}` } };
for (const group of GROUPS.slice(1)) {
  credentials[group] = await signedIn(group, /newbie|autoconfirmed/.test(group) ? [] : [group]);
}
await updateAccount(db, "autoconfirmed", { created: 0, edits: 10 });
credentials.blocked = await signedIn("Blocked admin", ["admin"]);
await addBlock(db, { target: "Blocked admin", reason: "", by: "Owner", expires: null });

async function send({ method, url, body }, caller, more = {}) {
  const type = url.startsWith("/api") ? "application/json" : "application/x-www-form-urlencoded";
  const headers = { ...CHROME_INSIDE, "content-type": type, ...credentials[caller], ...more };
  const response = await wiki.fetch(url, { method, body, headers });
  await response.arrayBuffer();
  return response;
}

function verdictOf({ status, headers }) {
  if (status === 401 || headers.get("location")?.startsWith("/login")) return "sign in";
  if (status === 403) return "forbidden";
  return status < 500 ? "admitted" : `fault ${status}`;
}

function refusalFor({ who }, caller) {
  if (who === "nobody") return TURNED_AWAY;
  return caller === "anonymous" ? /sign in/ : /forbidden/;
}

function isUnlistedForm({ url }) {
  const listed = ROWS.some((row) => row.method === "POST" && row.url === url);
  return !listed && !url.startsWith("/api");
}

test("every route has a row in table.txt, and every row a route", () => {
  const served = ROWS.map((row) => ({ ...row, route: routeFor(row.method, row.url) }));
  expect(ROUTES.filter((route) => !served.some((row) => row.route === route))).toEqual([]);
  expect(served.filter(({ route }) => !route)).toEqual([]);
});

test.each(ROWS.map((row) => [row.method, row.url, row.who, row]))(
  "%s %s is for %s",
  async (...[, , , row]) => {
    const admitted = ADMITTED[row.who];
    const refused = CALLERS.filter((caller) => !admitted.includes(caller));
    if (!["anyone", "account"].includes(row.who)) refused.push("blocked");

    // The admitted go first, so that a reply wrongly cached would reach the others.
    for (const caller of admitted) {
      const response = await send(row, caller);
      // The error page answers with the status that it stands for.
      expect(verdictOf(response), caller).toMatch(row.url === "/500" ? /fault/ : /admitted/);
      if (row.who !== "anyone") expect(response.headers.get("cache-control")).toContain("no-store");
    }
    for (const caller of refused) {
      expect(verdictOf(await send(row, caller)), caller).toMatch(refusalFor(row, caller));
      if (isUnlistedForm(row)) {
        const posted = await send({ ...row, method: "POST" }, caller);
        expect(verdictOf(posted), `an empty POST by ${caller}`).toMatch(TURNED_AWAY);
      }
    }
    if (row.method !== "GET") {
      const elsewhere = { origin: "https://other.example", "sec-fetch-site": "cross-site" };
      expect((await send(row, "admin", elsewhere)).status, "from another site").toBe(403);
    }
  },
);
