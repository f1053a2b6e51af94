import { describe, expect, onTestFinished, test } from "vitest";
import { runUpkeep } from "../../../src/upkeep/upkeep.ts";
import { ADMIN_TOKEN, callApi } from "../../support/backend.ts";
import { startDeployment } from "../../support/deployment.ts";
import { firstFew, status } from "../../support/fault-proxy.ts";
import { isWrite } from "../../support/github.ts";

const LONG_TITLE = Array(12).fill("字".repeat(78)).join("/");
const tooLong = ({ path }) => (path.length > 8192 ? status(414) : undefined);
const aboutPoison = ({ path }) => path.includes("Poison");

async function deploy(files = {}) {
  const settings = { throttle: { mode: "off" }, links: { sources: [] }, vandal: { mode: "off" } };
  const wiki = await startDeployment({ files, settings });
  onTestFinished(wiki.close);
  const fn = wiki.instance({ HEDGEROW_ADMIN_TOKEN: ADMIN_TOKEN });
  await runUpkeep(fn);
  await fn.settled();
  const admin = (method, path, json) => callApi(fn, method, path, { admin: true, json });
  const create = async (title) => {
    const page = { text: "Hedges shelter birds.", summary: title.slice(0, 20), baseRevision: null };
    const reply = await fn.call("PUT", `/api/pages/${title}`, page);
    await fn.settled();
    return reply;
  };
  return {
    wiki,
    fn,
    admin,
    create,
    states: (...edits) =>
      Promise.all(edits.map(async ({ id }) => (await fn.call("GET", `/api/edits/${id}`)).state)),
    queue: async (...titles) => {
      wiki.github.inject((request) => (isWrite(request) ? status(503) : undefined));
      const edits = [];
      for (const title of titles) edits.push(await create(title));
      return edits;
    },
    upkeep: async (times = 1) => {
      for (let run = 0; run < times; run++) await runUpkeep(fn);
      await fn.settled();
    },
  };
}

describe("a title whose address would be too long", () => {
  test("is refused for a new page, a move and an upload, and holds up nothing", async () => {
    const { wiki, fn, admin, create } = await deploy({ "pages/A.md": "Text." });
    wiki.github.inject(tooLong);
    expect(await create(LONG_TITLE)).toMatchObject({ http: 400, error: { code: "invalid-title" } });
    expect((await admin("POST", "/api/move", { title: "A", to: LONG_TITLE })).status).toBe(400);
    const body = Buffer.from("GIF89a\x01\0\x01\0\0\0\0;", "latin1");
    const upload = await callApi(fn, "PUT", `/api/files/${LONG_TITLE}.gif`, { admin: true, body });
    expect(upload.body).toMatchObject({ error: { code: "invalid-title" } });
    expect((await create(Array(12).fill("a".repeat(240)).join("/"))).status).toBe("saved");
  });

  test("leaves a page that has one readable, and movable to a shorter one", async () => {
    const { wiki, fn, admin } = await deploy({ [`pages/${LONG_TITLE}.md`]: "Old text." });
    wiki.github.inject(tooLong);
    const { text, revision: baseRevision } = await fn.call("GET", `/api/pages/${LONG_TITLE}`);
    expect(text).toBe("Old text.");
    const edit = await fn.call("PUT", `/api/pages/${LONG_TITLE}`, { text: "New.", baseRevision });
    expect(edit).toMatchObject({ http: 403, error: { message: expect.stringMatching(/move/i) } });
    expect((await admin("POST", "/api/move", { title: LONG_TITLE, to: "B" })).status).toBe(200);
  });
});

describe("an edit that GitHub will not take", () => {
  test.each([400, 413, 414])("with %i is refused, or goes to review at once", async (code) => {
    const { wiki, create, queue, states, upkeep } = await deploy();
    const edits = await queue("Poison", "Fine");
    wiki.github.inject((request) => (aboutPoison(request) ? status(code) : undefined));
    await upkeep();
    expect(await states(...edits)).toEqual(["held", "published"]);
    expect((await create("Poison too")).http).toBe(403);
  });

  test.each([
    ["500", () => status(500)],
    ["403", () => status(403)],
    ["a dropped connection", () => "refuse"],
  ])("with %s goes to review once it has kept failing", async (_, fault) => {
    const { wiki, admin, queue, states, upkeep } = await deploy();
    const edits = await queue("Poison", "Fine");
    wiki.github.inject((request) => (aboutPoison(request) ? fault() : undefined));
    await upkeep(3);
    expect(await states(...edits)).toEqual(["held", "published"]);
    wiki.github.inject(null);
    expect((await admin("POST", "/api/admin/approve", { id: edits[0].id })).status).toBe(200);
  });

  test("is not confused with an outage of writes, however long, or with a hiccup", async () => {
    const { wiki, queue, states, upkeep } = await deploy();
    const edits = await queue("One", "Two");
    await upkeep(5);
    expect(await states(...edits)).toEqual(["queued", "queued"]);
    const savesPage = ({ method }) => method === "PUT";
    wiki.github.inject(firstFew(2, savesPage, () => status(502)));
    await upkeep(3);
    expect(await wiki.summaries()).toEqual(["One", "Two"]);
  });

  test("holds up nothing if its stored text is damaged", async () => {
    const { wiki, queue, upkeep } = await deploy();
    const [{ id }] = await queue("One", "Two");
    await wiki.db.redis.set(wiki.db.key(`edit:${id}`), "damaged");
    wiki.github.inject(null);
    await upkeep();
    expect(await wiki.summaries()).toEqual(["Two"]);
  });
});

describe("a moderator", () => {
  test("sees queued edits and rejects them while GitHub is down", async () => {
    const { wiki, fn, admin, queue, states, upkeep } = await deploy();
    const edits = await queue("One", "Two");
    wiki.github.inject(() => status(503));
    expect((await fn.call("GET", "/api/admin/queued")).http).toBe(401);
    const listed = (await admin("GET", "/api/admin/queued")).body;
    expect(listed).toMatchObject({ queued: [{ title: "One" }, { title: "Two" }] });
    const shown = (await admin("GET", `/api/admin/held/${edits[0].id}`)).body;
    expect(shown).toMatchObject({ queued: true, files: [{ after: "Hedges shelter birds." }] });
    expect(JSON.stringify([listed, shown])).not.toContain("192.0.2");
    expect((await admin("POST", "/api/admin/reject", { id: edits[0].id })).status).toBe(200);
    wiki.github.inject(null);
    await upkeep();
    expect(await states(...edits)).toEqual(["rejected", "published"]);
    expect(await wiki.summaries()).toEqual(["Two"]);
  });

  test("cannot reject an edit that reached git with only its reply lost", async () => {
    const { wiki, admin, queue, states, upkeep } = await deploy();
    const [edit] = await queue("One");
    wiki.github.inject(firstFew(1, isWrite, () => "lose-reply"));
    await upkeep();
    expect((await admin("POST", "/api/admin/reject", { id: edit.id })).status).toBe(409);
    expect(await states(edit)).toEqual(["published"]);
  });
});
