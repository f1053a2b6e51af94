import { afterAll, beforeAll, expect, test } from "vitest";
import { send, storedText, UNDEFENDED, view } from "../../support/site.ts";
import { startWiki, type Wiki } from "../../support/wiki.ts";
import { ROUTES } from "../access/routes.ts";

const SECRET = /quince/i;
const admin = { admin: true };
let wiki: Wiki;

beforeAll(async () => {
  wiki = await startWiki({ settings: UNDEFENDED, pages: { Oak: "A tree.\n", Elm: "A tree.\n" } });
});
afterAll(() => wiki.stop());

async function save(title, text, summary = "") {
  const { revision = null } = await (await wiki.fetch(`/api/pages/${title}`)).json();
  const json = { text, summary, baseRevision: revision };
  return (await (await wiki.fetch(`/api/pages/${title}`, { method: "PUT", json })).json()).revision;
}

/** Every public route that reads, with every parameter that could lead it to these revisions. */
async function tracesOf(title, revisions) {
  const urls = ROUTES.filter(({ method }) => method === "GET").flatMap(({ pattern }) => {
    if (/admin|auth/.test(pattern)) return [];
    const path = pattern.replace(/\*|:\w+/g, title);
    const namesRevision = /^\/(diff|revision|history|special\/(undo|restore|hide))/.test(path);
    const queries = (namesRevision ? revisions : []).flatMap((id) => [
      `?title=${title}&id=${id}&to=${id}`,
      `?from=${id}`,
    ]);
    return ["", `?title=${title}&q=street`, ...queries].map((query) => path + query);
  });
  const traces = [];
  for (const url of urls) if (SECRET.test(await (await wiki.fetch(url)).text())) traces.push(url);
  for (const id of revisions) {
    for (const intent of ["changes", "combine"]) {
      const fields = { text: "Mine.\n", baseRevision: id, firstRevision: id, intent };
      if (SECRET.test((await send(wiki, `/edit/${title}`, fields)).html)) traces.push(intent);
    }
  }
  return traces;
}

test("no public route shows a trace of a hidden revision, cached copies included", async () => {
  const line = "Jo lives at 12 Quince Street.\n";
  const revision = await save("Oak", `A tree.\n\n${line}`, "Quince Street");
  const elsewhere = await save("Ash", "Another tree.\n");
  const later = await save("Oak", `Oaks.\n\nA tree.\n\n${line}`);
  // This also puts copies in the CDN.
  expect(await tracesOf("Oak", [revision])).toEqual(
    expect.arrayContaining(["/wiki/Oak", "/feed.atom", "/api/changes", "changes"]),
  );

  const link = (await view(wiki, "/history/Oak", admin))
    .all("a")
    .find(({ href }) => href.includes(`hide?title=Oak&id=${revision}`));
  expect((await view(wiki, link.href, admin)).text).toContain("still in git");
  expect((await send(wiki, link.href, {}, admin)).status).toBe(303);
  expect(await storedText(wiki, "Oak")).toBe("Oaks.\n\nA tree.\n");
  const undo = wiki.git("rev-parse", "HEAD");
  expect(await tracesOf("Oak", [revision, elsewhere, later, undo])).toEqual([]);
  for (const url of [`/revision/Oak?id=${revision}`, `/diff/Oak?to=${revision}`, "/history/Oak"])
    expect((await view(wiki, url, admin)).html).toMatch(SECRET);

  const json = { revision, hidden: false };
  await wiki.fetch("/api/admin/hide", { method: "POST", json, ...admin });
  expect((await view(wiki, `/revision/Oak?id=${later}`)).html).toMatch(SECRET);
}, 120_000);

test("only moderators read a deleted page's revisions, even under a new page", async () => {
  const revision = await save("Elm", "Next to a medlar.\n");
  const urls = [`/revision/Elm?id=${revision}`, `/diff/Elm?to=${revision}`];
  const statuses = (init?) =>
    Promise.all(urls.map(async (url) => (await view(wiki, url, init)).status));
  await wiki.fetch("/api/pages/Elm", { method: "DELETE", json: {}, ...admin });
  expect([await statuses(), await statuses(admin)]).toEqual([
    [403, 403],
    [200, 200],
  ]);
  await save("Elm", "A stub.\n");
  expect(await statuses()).toEqual([403, 403]);
});
