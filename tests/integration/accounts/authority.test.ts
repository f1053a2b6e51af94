import { describe, expect, test } from "vitest";
import { ownerSession } from "../../../src/accounts/owner.ts";
import { disableAccount, signOutEverywhere } from "../../../src/accounts/sanctions.ts";
import { isSignedApiToken } from "../../../src/accounts/session.ts";
import { contentTag } from "../../../src/core/cache-tags.ts";
import { DAY, HOUR } from "../../../src/core/clock.ts";
import { readLog } from "../../../src/storage/logs.ts";
import { testBackend } from "../../support/backend.ts";
import { client, member, signedIn } from "./people.ts";

const BLOCKS = "/api/admin/blocks";
const PROTECTIONS = "/api/admin/protections";
const PEOPLE = "/api/admin/people";

async function wiki(settings = {}) {
  let now = Date.now();
  const backend = await testBackend({
    settings: { vandal: { mode: "off" }, ...settings },
    clock: () => now,
  });
  return { backend, owner: client(backend, { admin: true }), pass: (time) => (now += time) };
}

describe("groups", () => {
  test("a newbie is autoconfirmed by age and published edits together", async () => {
    const { backend, pass } = await wiki({ accounts: { autoconfirmEdits: 2 } });
    const [busy, idle] = [await member(backend, "Busy"), await member(backend, "Idle")];
    for (const editor of [busy, busy, idle]) await editor.save();
    await backend.settled();
    expect((await busy.me()).groups).toEqual(["newbie"]);
    pass(4 * DAY);
    expect((await busy.me()).groups).toEqual(["autoconfirmed"]);
    expect((await idle.me()).groups).toEqual(["newbie"]);
  });

  test("a lost group counts on the next request, and is logged", async () => {
    const { backend, owner } = await wiki();
    const mod = await member(backend, "Mod", ["moderator"]);
    expect((await mod.call("GET", PEOPLE)).status).toBe(200);
    await owner.call("PUT", `${PEOPLE}/mod/groups`, { groups: [] });
    expect((await mod.call("GET", PEOPLE)).status).toBe(403);
    expect(await readLog(backend.db, "admin")).toMatchObject([
      { action: "set-groups", editor: "Owner", details: { target: "Mod", from: "moderator" } },
    ]);
  });

  test("with anonymous editing off, only accounts edit", async () => {
    const { backend } = await wiki({ accounts: { anonymousEditing: false } });
    expect(await client(backend).save()).toBe("unauthenticated");
    expect(await (await member(backend, "Ada")).save()).toBe("saved");
  });

  test("no setting or block locks an admin out, and none hands out the settings", async () => {
    const limits = { edit: { "&can-bypass": false, user: [0, 60], "ip-all": [0, 60] } };
    const { backend, owner } = await wiki({ throttle: { limits } });
    const admin = await member(backend, "Root", ["admin"]);
    await owner.call("POST", BLOCKS, { target: "192.0.2.0/24" });
    expect(await owner.save()).toBe("saved");
    const patch = (rights) => admin.call("PATCH", "/api/settings", { accounts: { rights } });
    expect((await patch({ admin: [] })).status).toBe(200);
    expect((await patch({ moderator: ["settings"] })).status).toBe(400);
    expect((await patch({ admin: null })).status).toBe(200);
  });

  test("a moderator acts on those below, never on a peer or an admin", async () => {
    const { backend } = await wiki();
    const mod = await member(backend, "Mod", ["moderator"]);
    await member(backend, "Root", ["admin"]);
    await member(backend, "Peer", ["moderator"]);
    await member(backend, "Ada");
    for (const [name, expected] of Object.entries({ Root: 403, Peer: 403, Ada: 200 })) {
      const replies = [
        await mod.call("POST", BLOCKS, { target: name.toLowerCase() }),
        await mod.call("DELETE", `${BLOCKS}?target=${name}`),
        await mod.call("PUT", `${PEOPLE}/${name}/disabled`, { disabled: true }),
      ];
      expect(
        replies.map(({ status }) => status),
        name,
      ).toEqual(Array(3).fill(expected));
    }
  });

  test("only an admin can issue a reset link, which opens the account", async () => {
    const { backend, owner } = await wiki();
    const mod = await member(backend, "Mod", ["moderator"]);
    await member(backend, "Ada");
    expect((await mod.call("POST", `${PEOPLE}/Ada/reset-link`)).status).toBe(403);
    expect((await owner.call("POST", `${PEOPLE}/Ada/reset-link`)).body.link).toContain("token=");
  });

  test("people are listed newest first, by name or group, a page at a time", async () => {
    const { backend, owner, pass } = await wiki();
    for (const name of ["Ada Byron", "Grace", "Nevada"]) {
      await owner.call("POST", PEOPLE, { name, groups: name === "Grace" ? ["bot"] : [] });
      pass(HOUR);
    }
    const list = (query) => client(backend, { admin: true }).call("GET", `${PEOPLE}?${query}`);
    const names = async (query) => (await list(query)).body.people.map(({ name }) => name);
    expect(await names("query=ADA")).toEqual(["Nevada", "Ada Byron"]);
    expect(await names("group=bot")).toEqual(["Grace"]);
    expect(await names("offset=1&limit=1")).toEqual(["Grace"]);
    expect(JSON.stringify((await list("")).body)).not.toMatch(/stamp|password/i);
  });
});

describe("sessions and tokens", () => {
  test.each(Object.entries({ signOutEverywhere, disableAccount }))(
    "after %s a write is refused, not saved as anonymous",
    async (_, end) => {
      const { backend } = await wiki();
      const ada = await member(backend, "Ada");
      await end(backend.db, "Ada");
      expect(await ada.save()).toBe("unauthenticated");
      const { body, headers } = await ada.call("GET", "/api/me");
      expect(body.kind).toBe("anonymous");
      expect(headers.getSetCookie().join()).toContain("hedgerow_user=; Path=/; Max-Age=0");
    },
  );

  test("the owner's session ends when the admin token changes", async () => {
    const { backend } = await wiki();
    const owner = await signedIn(backend, await ownerSession(backend));
    expect((await owner.call("GET", "/api/settings")).status).toBe(200);
    backend.adminToken = "another-admin-token-0123456789abcdef";
    expect((await owner.call("GET", "/api/settings")).status).toBe(401);
  });

  test("a bot's token edits under its name until it is revoked", async () => {
    const { backend, owner } = await wiki();
    const tokens = `${PEOPLE}/${encodeURIComponent("Zoë Bot")}/tokens`;
    await owner.call("POST", PEOPLE, { name: "Zoë Bot" });
    expect((await owner.call("POST", tokens)).status).toBe(400);
    await owner.call("PUT", tokens.replace("tokens", "groups"), { groups: ["bot"] });
    const { id, token } = (await owner.call("POST", tokens, { label: "nightly" })).body;
    const bot = client(backend, { headers: { authorization: `Bearer ${token}` } });

    expect(await isSignedApiToken(token, backend.secret)).toBe(true);
    expect(await isSignedApiToken(token, "another secret")).toBe(false);
    expect(await bot.save()).toBe("saved");
    expect(backend.git("log", "-1", "--format=%an")).toBe("Zoë Bot");
    expect((await owner.call("GET", tokens)).body.tokens).toEqual([
      { id, label: "nightly", created: expect.any(Number) },
    ]);
    await owner.call("DELETE", `${tokens}/${id}`);
    expect(await bot.save()).toBe("unauthenticated");
  });
});

describe("blocks", () => {
  test("on an account give the reason, take every right, and expire", async () => {
    const { backend, owner, pass } = await wiki();
    const mod = await member(backend, "Mod", ["moderator"]);
    await owner.call("POST", BLOCKS, { target: "mod", reason: "Cooling off", hours: 2 });
    expect(await mod.save()).toBe("blocked");
    const { error } = (await mod.call("DELETE", `${BLOCKS}?target=Mod`)).body;
    expect(error).toMatchObject({
      code: "blocked",
      message: expect.stringContaining("Cooling off"),
    });
    pass(2 * HOUR);
    expect(await mod.save()).toBe("saved");
    expect((await owner.call("GET", BLOCKS)).body.blocks).toEqual([]);
    expect(await backend.db.redis.exists(backend.db.key("blocks"))).toBe(0);
  });

  test("on a pseudonym cover its whole /64 but no account there", async () => {
    const { backend, owner } = await wiki();
    const { name } = await client(backend, { ip: "2001:db8::1" }).me();
    await owner.call("POST", BLOCKS, { target: name });
    expect(await client(backend, { ip: "2001:db8::beef" }).save()).toBe("blocked");
    expect(await (await member(backend, "Ada", [], "2001:db8::1")).save()).toBe("saved");
  });

  test.each([
    ["192.0.2.9", "::ffff:192.0.2.9", "192.0.2.10"],
    ["192.0.2.77/25", "192.0.2.1", "192.0.2.128"],
    ["2001:DB8::/32", "2001:db8:ffff::1", "2001:db9::1"],
  ])("on %s stop %s but not %s, nor a trusted editor", async (target, inside, outside) => {
    const { backend, owner } = await wiki();
    await owner.call("POST", BLOCKS, { target });
    expect(await client(backend, { ip: inside }).save()).toBe("blocked");
    expect(await (await member(backend, "Ada", [], inside)).save()).toBe("blocked");
    expect(await (await member(backend, "Grace", ["trusted"], inside)).save()).toBe("saved");
    expect(await client(backend, { ip: outside }).save()).toBe("saved");
    await owner.call("DELETE", `${BLOCKS}?target=${encodeURIComponent(target)}`);
    expect(await client(backend, { ip: inside }).save()).toBe("saved");
  });

  test("that are mistyped are refused and store nothing", async () => {
    const { owner } = await wiki();
    const targets = ["", "Nobody", "Owner", "10.1", "192.0.2.0/33", "0.0.0.0/0", "fe80::1%x/200"];
    const terms = [{ hours: -1 }, { hours: "soon" }, { hour: 1 }, { status: "refused" }];
    const bodies = [
      ...targets.map((target) => ({ target })),
      ...terms.map((term) => ({ target: "192.0.2.9", ...term })),
    ];
    for (const body of bodies) {
      expect((await owner.call("POST", BLOCKS, body)).status, JSON.stringify(body)).toBe(400);
    }
    expect((await owner.call("GET", BLOCKS)).body.blocks).toEqual([]);
  });
});

describe("protection", () => {
  test("holds for every spelling of a title, by group, until it ends", async () => {
    const { backend, owner, pass } = await wiki();
    const trusted = await member(backend, "Grace", ["trusted"]);
    for (const title of ["House rules", "Other rules"]) {
      await owner.call("PUT", PROTECTIONS, { title, group: "trusted", hours: 1 });
    }
    expect(await client(backend).save("house_RULES")).toBe("protected");
    expect(await (await member(backend, "Ada")).save("House rules")).toBe("protected");
    expect(await trusted.save("House rules")).toBe("saved");
    pass(HOUR);
    expect(await client(backend).save("Other rules")).toBe("saved");
  });

  test("follows a moved page, and stays on its redirect", async () => {
    const { backend, owner } = await wiki();
    await owner.save("Rules");
    await owner.call("PUT", PROTECTIONS, { title: "Rules", group: "moderator" });
    await owner.call("POST", "/api/move", { title: "Rules", to: "Policy" });
    expect(await client(backend).save("Policy")).toBe("protected");
    expect(await client(backend).save("Rules")).toBe("protected");
  });

  test("at admin level is beyond a moderator to set or lift", async () => {
    const { backend, owner } = await wiki();
    const mod = await member(backend, "Mod", ["moderator"]);
    const set = async (editor, group) =>
      (await editor.call("PUT", PROTECTIONS, { title: "Home", group })).status;
    expect(await set(mod, "admin")).toBe(403);
    expect(await set(owner, "admin")).toBe(200);
    expect(backend.purges).toEqual([[contentTag("pages/Home.md")]]);
    expect(await set(mod, null)).toBe(403);
    expect(await set(owner, null)).toBe(200);
    expect((await mod.call("GET", PROTECTIONS)).body.protections).toEqual([]);
  });
});
