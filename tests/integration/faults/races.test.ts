import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createAccount } from "../../../src/accounts/registry.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { patchSettings } from "../../../src/editing/operations/patch-settings.ts";
import { rollbackPage } from "../../../src/editing/operations/revert.ts";
import { addRules, readList } from "../../../src/editing/operations/save-list.ts";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { uploadFile } from "../../../src/editing/operations/upload-file.ts";
import { loadSettings } from "../../../src/storage/settings-store.ts";
import { StoreUnavailable } from "../../../src/storage/content-store.ts";
import { visitAs } from "../../support/backend.ts";
import { startDeployment, STORES } from "../../support/deployment.ts";

const PNG = readFileSync("docs/images/lists.png").subarray(0, 200);
const files = Object.fromEntries(
  ["A", "B", "C", "D", "E"].map((t) => [`pages/${t}.md`, "Same.\n"]),
);

describe.for(STORES)("two function instances at once, on %s", (store) => {
  let wiki, admins;
  beforeAll(async () => {
    wiki = await startDeployment({ store, files, settings: { links: { sources: [] } } });
    admins = await Promise.all(
      ["Ash", "Elm"].map((name) => visitAs(wiki.instance(), "admin", { name })),
    );
  });
  afterAll(() => wiki.close());

  /** Both requests pass their checks before either commits. */
  async function race(request) {
    const { promise: bothReady, resolve } = Promise.withResolvers();
    let ready = 0;
    const outcomes = admins.map((visit, index) => {
      const { catalog } = visit.backend;
      const find = async (paths) => {
        const found = await catalog.find(paths);
        if (++ready === 2) resolve();
        await bothReady;
        return found;
      };
      const backend = { ...visit.backend, catalog: { ...catalog, find } };
      return request({ ...visit, backend }, index);
    });
    return (await Promise.all(outcomes)).map(({ code, status }) => String(code ?? status)).sort();
  }
  const ONE_WINS = ["edit-conflict", "saved"];
  const pathsLike = async (pattern) =>
    (await wiki.content.list(await wiki.content.head())).filter(({ path }) => pattern.test(path));

  test("create one title under two spellings, and one is refused", async () => {
    const create = (visit, index) =>
      savePage(visit, {
        title: ["Pond Life", "pond_life"][index],
        text: `Text ${index}.`,
        baseRevision: null,
      });
    expect(await race(create)).toEqual(ONE_WINS);
    expect(await pathsLike(/pond/i)).toHaveLength(1);
  });

  test.for([
    { from: ["A", "B"], to: ["Lake", "lake"] },
    { from: ["C", "D"], to: ["Mere", "Mere"] },
  ])("move two pages to $to, and one is refused", async ({ from, to }) => {
    const move = (visit, index) => movePage(visit, { title: from[index], to: to[index] });
    expect(await race(move)).toEqual(ONE_WINS);
    expect(await pathsLike(new RegExp(to[0], "i"))).toHaveLength(1);
  });

  test("upload under two spellings, and one is refused", async () => {
    const upload = (visit, index) =>
      uploadFile(visit, {
        name: ["Seal.png", "seal.png"][index],
        bytes: Buffer.concat([PNG, Buffer.from([index])]),
      });
    expect(await race(upload)).toEqual(ONE_WINS);
    expect(await pathsLike(/seal/i)).toHaveLength(1);
  });

  test("roll back one edit, and one is refused", async () => {
    const baseRevision = await wiki.content.head();
    await savePage(admins[0], { title: "E", text: "Junk.", baseRevision });
    const rollBack = (visit) => rollbackPage(visit, { title: "E", editor: "Ash" });
    const outcomes = await Promise.all([rollBack(admins[1]), rollBack(admins[1])]);
    expect(outcomes.map(({ code, status }) => String(code ?? status)).sort()).toEqual(ONE_WINS);
  });

  test("change a list and the settings, and both changes are kept", async () => {
    const [name, { backend }] = ["spam-blacklist", admins[0]];
    await race((visit, index) => addRules(visit, { name, rules: [`spam${index}\\.test`] }));
    expect((await readList(backend, name)).text.trim().split("\n")).toHaveLength(2);
    const patches = [{ review: { queueLimit: 7 } }, { vandal: { mode: "log" } }];
    await race((visit, index) => patchSettings(visit, patches[index]));
    expect(await loadSettings(backend)).toMatchObject({ ...patches[0], ...patches[1] });
  });

  test("sign up under look-alike names, and one is refused", async () => {
    const made = await Promise.all(
      ["Wren Hill", "wren_hill"].map((name, at) => createAccount(admins[at].backend.db, { name })),
    );
    expect(made.filter(({ status }) => status === "refused")).toHaveLength(1);
  });

  test("a title stays taken when the reply to its commit was lost", async () => {
    const { content } = admins[0].backend;
    const commit = async (wanted) => {
      await content.commit(wanted);
      throw new StoreUnavailable("The reply was lost.");
    };
    const unlucky = {
      ...admins[0],
      backend: { ...admins[0].backend, content: { ...content, commit } },
    };
    await uploadFile(unlucky, { name: "Otter.png", bytes: PNG });
    const other = { name: "otter.png", bytes: PNG.subarray(0, 150) };
    expect(await uploadFile(admins[1], other)).toMatchObject({ code: "edit-conflict" });
  });
});
