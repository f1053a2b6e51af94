import { expect, test } from "vitest";
import { readHeld } from "../../../src/editing/queue/held-edits.ts";
import { movePage } from "../../../src/editing/operations/move-page.ts";
import { undoEdit } from "../../../src/editing/operations/revert.ts";
import { visitAs } from "../../support/backend.ts";
import { learningWiki } from "../../support/learning-wiki.ts";

const RELEASES = "https://github.com/acme/tool/releases";
const ADVERT = "ACME printer support phone number 1-800-555-0150";

test("a link that is pointed at another site or owner is held, with a reason in plain words", async () => {
  const button = `Get it here.\n\n[![Installer](/files/button.png)](${RELEASES})\n`;
  const { wiki, save } = await learningWiki({ files: { "pages/Setup.md": button } });
  const hijacks = [
    ["Compilers", RELEASES, "https://cdn.files-dl.example/Setup.exe", "“Download” at another site"],
    [
      "Compilers",
      RELEASES,
      "https://github.com/acrne/tool/releases",
      "“Download” at another owner",
    ],
    ["Compilers", "docs.acme.example", "acme-docs.example", "manual” at another site"],
    ["Setup", RELEASES, "https://files-dl.example/get", "at another site"],
  ];
  for (const [title, from, to, reason] of hijacks) {
    const { status, id } = await save(title, (text) => text.replace(from, to));
    expect(status, to).toBe("held");
    expect((await readHeld(wiki.db, id)).reasons.join(" ")).toContain(reason);
  }
});

test("a typo fixed beside a link, and a link moved within its site, are published", async () => {
  const { save } = await learningWiki();
  for (const [from, to] of [
    ["recieved", "received"],
    [RELEASES, `${RELEASES}/latest`],
  ])
    expect((await save("Compilers", (text) => text.replace(from, to))).status).toBe("saved");
});

test("an advert in the title of a new or moved page is held", async () => {
  const { wiki, save } = await learningWiki();
  const text = "Printers turn documents into pages. Most connect over USB or a network.\n";
  expect((await save(ADVERT, () => text)).status).toBe("held");
  expect((await save("Printers", () => text)).status).toBe("saved");
  const mover = await visitAs(wiki, "autoconfirmed");
  expect((await movePage(mover, { title: "Linkers", to: ADVERT })).status).toBe("held");
  expect((await movePage(mover, { title: "Linkers", to: "Link editors" })).status).toBe("saved");
});

test("flattery with a link is held, at the latest once one like it was undone", async () => {
  const { append, moderator } = await learningWiki();
  const flattery = (site) =>
    `Thanks for the detailed explanation. When I need a break I enjoy [Slope Run](https://${site})`;
  const { status, revision } = await append("Compilers", flattery("sloperun3d.example"));
  if (status === "saved") await undoEdit(moderator, { title: "Compilers", revision });
  expect((await append("Linkers", flattery("slope-run.example"))).status).toBe("held");
});
