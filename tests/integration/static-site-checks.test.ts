import { describe, expect, test } from "vitest";
import { callApi, commitFiles, testBackend, visitAs } from "../support/backend.ts";
import { catchUp } from "../../src/editing/catch-up.ts";
import { deletePage } from "../../src/editing/operations/delete-page.ts";
import { movePage } from "../../src/editing/operations/move-page.ts";
import { restorePage } from "../../src/editing/operations/revert.ts";
import { savePage } from "../../src/editing/operations/save-page.ts";
import { readAllHeld } from "../../src/editing/queue/held-edits.ts";
import { drainOutbox } from "../../src/editing/queue/outbox.ts";
import { approveHeld } from "../../src/moderation/review/review.ts";
import { StoreUnavailable } from "../../src/storage/content-store.ts";

const PAGE = "---\ntitle: Ponds\n---\n\nPonds hold water.\n\nFrogs live there.\n\nSo do newts.\n";
const SCRIPT = `${PAGE}\n<script>alert(1)</script>\n`;

async function site(files = {}, generator = "astro") {
  const backend = await testBackend({
    settings: { site: { generator, pagesFolder: "docs" }, vandal: { mode: "off" } },
    files: { "docs/ponds.md": PAGE, "lists/spam-blacklist.txt": "spam\\.example\n", ...files },
  });
  const save = async (title, text, { as = "anonymous", base } = {}) => {
    const page = await callApi(backend, "GET", `/api/pages/${title}`);
    const baseRevision = base ?? page.body.revision ?? null;
    return savePage(await visitAs(backend, as), { title, text, baseRevision });
  };
  const reasons = async () => (await readAllHeld(backend.db)).flatMap((held) => held.reasons);
  const approve = async (id) => approveHeld(await visitAs(backend, "moderator"), { id });
  return { backend, save, reasons, approve };
}

describe("a stranger's save to a static site", () => {
  test("is published if it is prose, and held with its reason if not", async () => {
    const { save, reasons, approve } = await site();
    expect((await save("ponds", PAGE.replace("Frogs", "Toads"))).status).toBe("saved");
    const held = await save("ponds", SCRIPT);
    expect(await reasons()).toEqual(["It adds HTML on line 11: <script>alert(1)</script>"]);
    expect((await approve(held.id)).status).toBe("saved");
  });

  test("is not checked for a plain wiki, nor held for a trusted editor", async () => {
    expect((await (await site({}, "none")).save("ponds", SCRIPT)).status).toBe("saved");
    expect((await (await site()).save("ponds", SCRIPT, { as: "trusted" })).status).toBe("saved");
  });

  test("is refused with its line if it cannot be parsed", async () => {
    const { save } = await site({}, "docusaurus");
    expect(await save("ponds", `${PAGE}\nA {1 +} b\n`)).toMatchObject({
      code: "invalid-request",
      message: expect.stringContaining("line 11"),
      lines: [11],
    });
    expect(await save("ponds", PAGE.replace("Ponds", "a: b: c"))).toMatchObject({ lines: [2] });
  });

  test.each([
    PAGE.replace("Ponds", 'Ponds\nnext:\n  link: "https://sp\\x61m.example/"'),
    `${PAGE}\n<Card href="https://sp&#97;m.example/" />\n`,
    `${PAGE}\n<Card href={"https://sp\\u0061m.example/"} />\n`,
    `${PAGE}\n<Card href="//spam.example/" />\n`,
    `${PAGE}\n<Card>\n\n      [a](https://spam.example/)\n\n</Card>\n`,
  ])("meets the link filter with %j", async (text) => {
    const { save } = await site({}, "docusaurus");
    expect((await save("ponds", text, { as: "trusted" })).code).toBe("spam-link");
  });

  test("cannot take another page's address", async () => {
    const { save } = await site({
      "docs/lakes/index.md": PAGE,
      "docs/old.md": "---\ntitle: Old\nslug: rivers\n---\n",
    });
    for (const title of ["ponds/index", "ponds/README", "lakes", "Ponds!", "rivers"])
      expect([title, (await save(title, PAGE)).code]).toEqual([title, "invalid-title"]);
    const slug = PAGE.replace("Ponds", "New\nslug: ponds");
    expect((await save("new", slug, { as: "trusted" })).code).toBe("invalid-title");
    expect((await save("streams", PAGE)).status).toBe("saved");
  });

  test("gives one address to one of two pages that are made at once", async () => {
    const { save } = await site();
    const saves = ["bogs", "bogs/index"].map((title) => save(title, PAGE, { as: "trusted" }));
    expect((await Promise.all(saves)).map(({ status }) => status).sort()).toEqual([
      "refused",
      "saved",
    ]);
  });
});

describe("the other ways to write", () => {
  test("a move, a deletion and a revert to HTML are held", async () => {
    const { backend, save, reasons } = await site({ "docs/ponds.md": SCRIPT });
    const revision = backend.git("rev-parse", "HEAD");
    await save("ponds", PAGE, { as: "trusted" });
    const visit = await visitAs(backend, "autoconfirmed");
    visit.editor.rights.push("move", "delete");
    expect((await restorePage(visit, { title: "ponds", revision })).status).toBe("held");
    expect((await movePage(visit, { title: "ponds", to: "pools" })).status).toBe("held");
    expect((await deletePage(visit, { title: "ponds" })).status).toBe("held");
    expect((await reasons()).join(" ")).toContain("It removes docs/ponds.md");
  });

  const FENCED = "Intro.\n\n```\none\n\ntwo\n\nthree\n\nfour\n```\n";
  const UNFENCED = FENCED.replaceAll("```\n", "");
  const WITH_TAG = FENCED.replace("two", "<script>alert(1)</script>");

  test("two harmless edits that merge into script are held, though the wiki had not seen the first", async () => {
    const { backend, save, reasons } = await site({ "docs/code.md": FENCED });
    const visit = await visitAs(backend, "anonymous");
    const baseRevision = backend.git("rev-parse", "HEAD");
    await commitFiles(backend.content, { "docs/code.md": UNFENCED });
    const outcome = await savePage(visit, { title: "code", text: WITH_TAG, baseRevision });
    expect(outcome.status).toBe("held");
    expect((await save("code", WITH_TAG, { base: baseRevision })).status).toBe("held");
    expect((await reasons())[0]).toContain("It adds HTML");
  });

  test("an approval stops once for a risk that arose while the edit was held", async () => {
    const { backend, save, reasons, approve } = await site({ "docs/code.md": FENCED });
    const { id } = await save("code", WITH_TAG.replace("Intro.", "![](gone.png)\n\nIntro."));
    await commitFiles(backend.content, { "docs/code.md": UNFENCED });
    await catchUp(backend);
    expect((await approve(id)).message).toContain("<script>");
    expect((await reasons())[0]).toContain("<script>");
    expect((await approve(id)).status).toBe("saved");
  });

  test("an edit that waited for the repository is checked again", async () => {
    const { backend, save, reasons } = await site({ "docs/code.md": FENCED });
    const { content } = backend;
    const commit = content.commit.bind(content);
    content.commit = () => Promise.reject(new StoreUnavailable("Down.", 1));
    expect((await save("code", WITH_TAG)).status).toBe("queued");
    await backend.settled();
    content.commit = commit;
    await commitFiles(content, { "docs/code.md": UNFENCED });
    await backend.db.redis.del(backend.db.key("limit:outbox-lock"));
    await drainOutbox(backend);
    expect((await reasons())[0]).toContain("It adds HTML");
  });
});
