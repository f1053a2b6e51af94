import { requirePandoc, renderWikitext } from "./pandoc.ts";
import { readDump } from "./read-dump.ts";
import { NAMESPACE, NotAvailable } from "./source.ts";
import type { ListedFile, ListedPage, Revision, Site, Source } from "./source.ts";
import type { Spool } from "./spool.ts";
import { splitNamespace, titleInUrl } from "./titles.ts";

/** These work in every language, and a dump lists only the local names. */
const ENGLISH_NAMES = new Map<number, string[]>([
  [NAMESPACE.media, ["Media"]],
  [NAMESPACE.special, ["Special"]],
  [1, ["Talk"]],
  [2, ["User"]],
  [4, ["Project"]],
  [NAMESPACE.file, ["File", "Image"]],
  [NAMESPACE.interface, ["MediaWiki"]],
  [10, ["Template"]],
  [12, ["Help"]],
  [NAMESPACE.category, ["Category"]],
]);

/** A dump gives only the front page's address, from which the rest is inferred. */
function addressesFrom(base: string): Pick<Site, "url" | "articlePath" | "script"> | null {
  const url = URL.parse(base);
  if (!url) return null;
  const script = /^.*\/index\.php/.exec(url.pathname)?.[0] ?? "/index.php";
  const folder = /^(?:.*\/index\.php\/?|\/wiki\/|.*\/)/.exec(url.pathname)?.[0] ?? "/";
  const articlePath = folder === script ? `${script}/$1` : `${folder}$1`;
  return { url: url.href, articlePath, script };
}

/** An XML dump. Each revision's text waits in the spool until pandoc converts it. */
export async function openDumpSource(file: string, spool: Spool): Promise<Source> {
  const site: Site = {
    name: "",
    language: "",
    mainPage: "Main Page",
    url: "https://wiki.invalid/",
    articlePath: "/wiki/$1",
    script: "/index.php",
    namespaces: new Map(ENGLISH_NAMES),
    specialPages: new Map(),
  };
  const histories = new Map<string, Revision[]>();
  const files = new Map<string, ListedFile>();
  const hasText = new Set<number>();
  let title = "";
  let fields: Record<string, string> = {};
  let revisionCount = 0;

  function addRevision(): void {
    // Numbered here if the dump has no ids, as a hand-made one may not.
    const id = Number(fields.id) || -++revisionCount;
    const time = Date.parse(fields.timestamp ?? "") || 0;
    const editor = fields["contributor/username"] ?? fields["contributor/ip"] ?? "";
    const history = histories.get(title) ?? [];
    history.push({ id, time, editor, summary: fields.comment ?? "" });
    histories.set(title, history);
    if (fields.text === undefined) return;
    spool.write(`text ${id}`, fields.text);
    hasText.add(id);
  }

  function addFile(base64: string): void {
    const name = splitNamespace(site, title).rest;
    spool.write(`upload ${name}`, Buffer.from(base64, "base64"));
    const read = (): Promise<Uint8Array> => Promise.resolve(spool.read(`upload ${name}`));
    files.set(name, { name, stamp: String(base64.length), read });
  }

  await readDump(file, (path, text, attributes) => {
    if (path === "") site.language = attributes["xml:lang"] ?? "";
    else if (path === "siteinfo/sitename") site.name = text;
    else if (path === "siteinfo/base") Object.assign(site, addressesFrom(text.trim()));
    else if (path === "siteinfo/namespaces/namespace") {
      const key = Number(attributes.key);
      site.namespaces.set(key, [text, ...(ENGLISH_NAMES.get(key) ?? [])]);
    } else if (path === "page/title") title = text;
    else if (path === "page/upload/contents") addFile(text);
    else if (path === "page/revision") {
      addRevision();
      fields = {};
    } else if (path.startsWith("page/revision/") && !attributes.deleted) {
      const isStub = text === "" && Number(attributes.bytes) > 0;
      if (!isStub) fields[path.slice("page/revision/".length)] = text;
    }
  });
  const pandocVersion = await requirePandoc();
  site.mainPage = titleInUrl(site, new URL(site.url)) || site.mainPage;

  const pages = [...histories].map(([name, history]): ListedPage => {
    history.sort((one, other) => one.time - other.time);
    const { id, time } = history.at(-1) ?? { id: 0, time: 0 };
    const { namespace } = splitNamespace(site, name);
    return { title: name, namespace, latest: id, stamp: String(time) };
  });
  const titles = new Set(histories.keys());
  const textOf = (revision: number): string => {
    if (!hasText.has(revision)) throw new NotAvailable("the dump does not hold its text");
    return spool.read(`text ${revision}`).toString();
  };
  return {
    site,
    pages,
    files: [...files.values()],
    remarks: [],
    revisions: (page) => Promise.resolve(histories.get(page.title) ?? []),
    render: async (page, revision) =>
      renderWikitext(textOf(revision), { site, title: page.title, titles, pandocVersion }),
    wikitext: async (page) => textOf(page.latest),
  };
}
