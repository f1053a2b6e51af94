import { PNG } from "./site.ts";
import { startFaultProxy } from "./fault-proxy.ts";

const NAMESPACES = {
  0: "",
  1: "Talk",
  3: "User talk",
  6: "File",
  8: "MediaWiki",
  10: "Template",
  14: "Category",
  "-1": "Special",
};

const namespaceOf = (title) =>
  Object.entries(NAMESPACES).find(([, name]) => title.startsWith(`${name}:`))?.[0] ?? "0";

export const link = (title, label = title) =>
  `<a href="/wiki/${title.replaceAll(" ", "_")}" title="${title.split("#")[0]}">${label}</a>`;
export const heading = (text, id = text.replaceAll(" ", "_")) =>
  `<h2><span class="mw-headline" id="${id}">${text}</span><span class="mw-editsection">[edit]</span></h2>`;
export const redirect = (title) =>
  `<div class="redirectMsg"><p>Redirect to:</p><ul class="redirectText"><li>${link(title)}</li></ul></div>`;

/**
 * Answers as MediaWiki 1.39's api.php does, on loopback. A page is its HTML, or a list of
 * revisions, each `{ html, user, comment, categories }`. Listings come `limit` at a time.
 */
export async function startMediaWikiApi(pages, { files = [], limit = 2 } = {}) {
  const revisions = [];
  const histories = new Map();
  function add(title, given) {
    const revid = revisions.length + 1;
    const timestamp = new Date(Date.UTC(2020, 0, revid)).toISOString();
    const revision = { user: "Alice", categories: [], ...given, revid, timestamp };
    revisions.push(revision);
    histories.set(title, [revision, ...(histories.get(title) ?? [])]);
  }
  for (const [title, page] of Object.entries(pages)) {
    for (const revision of typeof page === "string" ? [{ html: page }] : page) add(title, revision);
  }

  function answer(asked) {
    const part = (all, wrap) => {
      const from = Number(asked.from ?? 0);
      const more = from + limit < all.length && {
        continue: { from: from + limit, continue: "||" },
      };
      const query = all.length > 0 ? wrap(all.slice(from, from + limit)) : undefined;
      return { batchcomplete: true, ...more, query };
    };
    if (asked.action === "parse") {
      const { html, categories } = histories.get(asked.page)?.[0] ?? revisions[asked.oldid - 1];
      if (html === null) return { error: { code: "permissiondenied", info: "It is hidden." } };
      return { parse: { text: html, categories: categories.map((category) => ({ category })) } };
    }
    if (asked.meta) {
      const general = {
        sitename: "Woods",
        lang: "de",
        mainpage: "Oak tree",
        base: `${proxy.url}/wiki/Oak_tree`,
        articlepath: "/wiki/$1",
        script: "/w/index.php",
      };
      const namespaces = Object.entries(NAMESPACES).map(([id, name]) => [id, { id: +id, name }]);
      return { query: { general, namespaces: Object.fromEntries(namespaces) } };
    }
    if (asked.list) {
      const file = (name) => ({ name, url: `/images/${name}`, size: PNG.length, timestamp: "1" });
      return part(files.map(file), (allimages) => ({ allimages }));
    }
    if (asked.generator) {
      const titles = [...histories.keys()].filter((one) => namespaceOf(one) === asked.gapnamespace);
      const info = (title) => ({ title, lastrevid: histories.get(title)[0].revid });
      return part(titles, (some) => ({ pages: some.map(info) }));
    }
    const found = histories.get(asked.titles) ?? [revisions[asked.revids - 1]];
    return part(found, (some) => ({ pages: [{ revisions: some }] }));
  }

  const proxy = await startFaultProxy(async ({ path }) =>
    path.startsWith("/images/")
      ? new Response(PNG)
      : Response.json(answer(Object.fromEntries(new URL(path, proxy.url).searchParams))),
  );
  return { ...proxy, api: `${proxy.url}/w/api.php`, add };
}
