import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { listen } from "../../netlify/local/listen.ts";
import { checkFromOutside } from "../../src/upkeep/checks/from-outside.ts";
import { cookieFrom, PASSWORD, postForm, sessionIn } from "../support/accounts.ts";
import { CHROME_INSIDE } from "../support/clients.ts";
import { startDeployment } from "../support/deployment.ts";
import { hedgerow } from "../support/operator.ts";
import { startWiki } from "../support/wiki.ts";

const services = await startDeployment({
  files: { "pages/Home.md": "A hedge.\n" },
  settings: { links: { sources: [] }, gate: { budgets: { pagesPerAddress: 3, minutes: 1440 } } },
});
const env = { ...services.variables, HEDGEROW_TRUSTED_PROXIES: "198.51.100.0/24" };
const [live, old] = await Promise.all([startWiki({ env }), startWiki({ env, published: false })]);
afterAll(async () => {
  await Promise.all([live.stop(), old.stop()]);
  await services.close();
});

describe("a deploy that is no longer published", () => {
  const json = { text: "A new page.", baseRevision: null };

  test("serves readers, and takes no write", async () => {
    const head = await services.content.head();
    expect(await (await old.fetch("/wiki/Home")).text()).toContain("A hedge.");
    const form = await postForm(
      old,
      "/edit/New",
      { text: "Typed words.", baseRevision: "" },
      { headers: CHROME_INSIDE },
    );
    const replies = [
      await old.fetch("/api/pages/New", { method: "PUT", json }),
      await old.fetch("/api/pages/New", { method: "PUT", json, admin: true }),
      await postForm(
        old,
        "/signup",
        { name: "Late", password: PASSWORD },
        { headers: CHROME_INSIDE },
      ),
      await postForm(old, "/setup", { token: old.adminToken, name: "Late", password: PASSWORD }),
      await postForm(old, "/login", { token: old.adminToken }),
    ];
    for (const reply of replies) {
      expect([reply.status, await reply.text()]).toEqual([
        403,
        expect.stringContaining("old deploy"),
      ]);
    }
    expect([form.status, await form.text()]).toEqual([
      403,
      expect.stringContaining("Typed words."),
    ]);
    expect(await services.content.head()).toBe(head);
  });

  test("honours neither the admin token nor a session", async () => {
    const owner = cookieFrom(await postForm(live, "/login", { token: live.adminToken }));
    const credentials = [
      { admin: true },
      { headers: { cookie: owner } },
      { headers: { cookie: await sessionIn(live, "admin") } },
    ];
    for (const given of credentials) {
      expect((await live.fetch("/api/admin/blocks", given)).status).toBe(200);
      expect([401, 403]).toContain((await old.fetch("/api/admin/blocks", given)).status);
      expect((await old.fetch("/admin/people", given)).status).not.toBe(200);
    }
  });
});

test("behind a trusted proxy, visitors have their own pseudonyms and budgets", async () => {
  const via = (ip, client) => ({ ip, headers: { ...CHROME_INSIDE, "x-forwarded-for": client } });
  const name = async (init) => (await (await live.fetch("/api/me", init)).json()).name;
  expect(await name(via("198.51.100.1", "192.0.2.1"))).toBe(await name({ ip: "192.0.2.1" }));
  expect(await name(via("203.0.113.1", "192.0.2.1"))).toBe(await name({ ip: "203.0.113.1" }));

  const statuses = async (ip) => {
    const found = new Set();
    for (let n = 0; n < 6; n++)
      found.add((await live.fetch("/special/all-pages", via(ip, `10.0.${n}.1`))).status);
    return [...found];
  };
  expect(await statuses("198.51.100.1")).toEqual([200]);
  expect(await statuses("203.0.113.1")).toHaveLength(2);
});

describe("hedgerow doctor URL", () => {
  async function statesAt(answer) {
    const site = await listen(createServer(answer));
    onTestFinished(() => site.close());
    const checks = await checkFromOutside(new URL(site.url));
    return checks.map(({ name, state, mend }) => `${name} ${state} ${mend}`).join("\n");
  }

  test("passes a site that is well", async () => {
    const { code, stdout } = await hedgerow(tmpdir(), ["doctor", `${live.url}/wiki/Home`]);
    for (const name of ["Strangers", "Gate", "Services", "Cache", "Editing", "Badge"])
      expect(stdout).toMatch(new RegExp(`^ok +${name}:`, "m"));
    expect(code).toBe(0);
  });

  test("says how to make a private project public", async () => {
    expect(await statesAt((_, reply) => reply.writeHead(401).end())).toMatch(
      /^Strangers failed .*Project visibility.*$/,
    );
  });

  test("finds a dead gate, a cache that never hits, and the badge", async () => {
    const badge = '<script async src="/.netlify/scripts/hud?variant=public"></script>';
    const states = await statesAt((_, reply) =>
      reply.writeHead(200, { "cache-status": '"Netlify Edge"; fwd=miss' }).end(badge),
    );
    expect(states).toMatch(/Gate failed.*Cache failed.*Badge warning/s);
  });

  test("fails for an address where nothing answers, and refuses what is no address", async () => {
    expect(await statesAt((request) => request.destroy())).toMatch(/^Address failed/);
    expect(await hedgerow(tmpdir(), ["doctor", "my-wiki"])).toMatchObject({ code: 2 });
  });
});
