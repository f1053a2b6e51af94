import { describe, expect, test } from "vitest";
import { setProtection } from "../../../src/moderation/people/protecting.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { savePage } from "../../../src/editing/operations/save-page.ts";
import { commitFiles } from "../../support/backend.ts";
import { setUp, TEXT } from "./set-up.ts";

test("protection holds under every spelling that finds the page", async () => {
  const { stranger, moderator, edit } = await setUp();
  await edit(moderator, () => "Ένας δρόμος.\n", "ΟΔΟΣ");
  await setProtection(moderator, { title: "ΟΔΟΣ", group: "moderator" });
  for (const title of ["οδος", "οδοσ"])
    expect(await edit(stranger, (old) => `${old}Και.\n`, title)).toMatchObject({
      code: "protected",
    });
});

describe("a move", () => {
  test("makes an edit that began before it a conflict, not text hidden under the redirect", async () => {
    const { wiki, stranger, moderator, text } = await setUp();
    const baseRevision = wiki.git("rev-parse", "HEAD");
    await movePage(moderator, { title: "Ditches", to: "Drains" });
    const edit = { title: "Ditches", text: "Ditches drain fields.\nThey fill in winter.\n" };
    expect(await savePage(stranger, { ...edit, baseRevision })).toMatchObject({
      code: "edit-conflict",
      message: expect.stringContaining('"Drains"'),
    });
    expect(await text("Ditches")).toBe("#REDIRECT [[Drains]]\n");
  });

  test("that meets an edit it had not seen leaves that edit on show", async () => {
    const { wiki, moderator, text } = await setUp();
    const longer = "Ditches drain fields.\nThey fill in winter.\n";
    await commitFiles(wiki.content, { "pages/Ditches.md": longer });
    const move = { title: "Ditches", to: "Drains" };
    expect(await movePage(moderator, move)).toMatchObject({ code: "edit-conflict" });
    await movePage(moderator, move);
    expect(await text("Drains")).toBe(longer);
  });

  test("leaves a redirect, can be taken back, and never lands on another page", async () => {
    const { moderator, text } = await setUp();
    expect(await movePage(moderator, { title: "Hedges", to: "ditches" })).toMatchObject({
      code: "edit-conflict",
    });
    await movePage(moderator, { title: "Hedges", to: "Plants/Hedges" });
    expect([await text("Plants/Hedges"), await text()]).toEqual([
      TEXT,
      expect.stringContaining("[[Plants/Hedges]]"),
    ]);
    await movePage(moderator, { title: "Plants/Hedges", to: "Hedges" });
    expect(await text()).toBe(TEXT);
  });

  test("that changes only case renames the file", async () => {
    const { wiki, moderator } = await setUp();
    await movePage(moderator, { title: "Hedges", to: "HEDGES" });
    expect(wiki.git("ls-files", "pages")).toBe("pages/Ditches.md\npages/HEDGES.md");
  });
});
