import type { z } from "zod";
import { LIMITS } from "../../../core/limits.ts";
import { escapeHtml } from "../../markdown/tokens.ts";
import type { ApiClient } from "./api-client.ts";
import * as shapes from "./api-shapes.ts";
import { NotAvailable } from "./source.ts";
import type { ListedFile, ListedPage, Site, Source } from "./source.ts";

/** Messages that name the categories in which MediaWiki collects faults of wikitext. */
const TRACKING_CATEGORIES = [
  "broken-file-category",
  "restricted-displaytitle-ignored",
  "duplicate-args-category",
  "template-loop-category",
  "cite-tracking-category-cite-error",
  "syntaxhighlight-error-category",
  "syntaxhighlight-source-category",
  "syntaxhighlight-enclose-category",
];
const SCALED_WIDTH = 1600;

const spaced = (name: string): string => name.replaceAll("_", " ");

function siteOf({ query }: z.infer<typeof shapes.siteInfo>, api: URL): Site {
  const { general, namespacealiases, specialpagealiases } = query;
  const namespaces = Object.values(query.namespaces).map(({ id, name, canonical }) => {
    const aliases = namespacealiases.filter((one) => one.id === id).map(({ alias }) => alias);
    return [id, [name, canonical ?? name, ...aliases]] as [number, string[]];
  });
  const specialPages = specialpagealiases.flatMap(({ realname, aliases }) =>
    aliases.map((alias) => [spaced(alias).toLowerCase(), realname] as const),
  );
  return {
    name: general.sitename,
    language: general.lang,
    mainPage: general.mainpage,
    url: (URL.parse(general.base, api) ?? api).href,
    articlePath: general.articlepath,
    script: general.script,
    namespaces: new Map(namespaces),
    specialPages: new Map(specialPages),
  };
}

async function listPages(client: ApiClient, namespace: number): Promise<ListedPage[]> {
  const parts = await client.query(
    { generator: "allpages", gapnamespace: namespace, gaplimit: "max", prop: "info" },
    shapes.pageList,
  );
  return parts
    .flatMap(({ pages }) => pages)
    .map(({ title, lastrevid, touched }) => ({
      title,
      namespace,
      latest: lastrevid,
      stamp: touched,
    }));
}

/** A photo that is too large to keep comes as the wiki's own smaller copy. */
async function scaledUrl(client: ApiClient, name: string): Promise<string | undefined> {
  if (!/\.(?:jpe?g|png|gif|webp)$/i.test(name)) return undefined;
  const [part] = await client.query(
    { titles: `File:${name}`, prop: "imageinfo", iiprop: "url", iiurlwidth: SCALED_WIDTH },
    shapes.thumbnails,
  );
  return part?.pages[0]?.imageinfo[0]?.thumburl;
}

async function listFiles(client: ApiClient, remarks: Source["remarks"]): Promise<ListedFile[]> {
  const parts = await client.query(
    { list: "allimages", ailimit: "max", aiprop: "url|size|timestamp" },
    shapes.fileList,
  );
  return parts
    .flatMap(({ allimages }) => allimages)
    .map(({ name, url, size, timestamp }) => ({
      name: spaced(name),
      stamp: timestamp,
      async read() {
        if (size <= LIMITS.uploadBytes) return client.download(url);
        const scaled = await scaledUrl(client, name);
        if (!scaled)
          throw new NotAvailable(`a file can be ${LIMITS.uploadBytes / 2 ** 20} MiB at most`);
        const message = `it was too large, so a copy ${SCALED_WIDTH} pixels wide was asked for`;
        remarks.push({ kind: "note", path: spaced(name), message });
        return client.download(scaled);
      },
    }));
}

/** A running wiki. It renders each page itself, so templates come out exactly as readers saw them. */
export async function openApiSource(client: ApiClient, api: URL): Promise<Source> {
  const info = await client.get(
    {
      action: "query",
      meta: "siteinfo|allmessages",
      siprop: "general|namespaces|namespacealiases|specialpagealiases",
      ammessages: TRACKING_CATEGORIES.join("|"),
    },
    shapes.siteInfo,
  );
  const site = siteOf(info, api);
  const tracking = new Set(info.query.allmessages.map(({ content }) => content));
  const remarks: Source["remarks"] = [];
  const pages: ListedPage[][] = [];
  for (const namespace of site.namespaces.keys()) {
    if (namespace >= 0) pages.push(await listPages(client, namespace));
  }
  const rvprop = "ids|timestamp|user|comment";

  return {
    site,
    remarks,
    pages: pages.flat(),
    files: await listFiles(client, remarks),

    async revisions({ title, latest }) {
      const parts = await client.query(
        { titles: title, prop: "revisions", rvprop, rvlimit: "max", rvstartid: latest },
        shapes.revisionList,
      );
      const newestFirst = parts.flatMap((part) => part.pages[0]?.revisions ?? []);
      return newestFirst.reverse().map(({ revid, timestamp, user, comment }) => ({
        id: revid,
        time: Date.parse(timestamp),
        editor: user,
        summary: comment,
      }));
    },

    async render({ title, latest }, revision) {
      // Asking by title lets the wiki answer from its cache.
      const which: Record<string, string | number> =
        revision === latest ? { page: title } : { oldid: revision };
      const { parse } = await client.get(
        { action: "parse", ...which, prop: "text|categories|langlinks", disablelimitreport: 1 },
        shapes.parsedPage,
      );
      const categories = parse.categories
        .filter(({ hidden }) => !hidden)
        .map(({ category }) => spaced(category))
        .filter((name) => !tracking.has(name));
      // The skin showed these beside the page.
      const languages = parse.langlinks.map(
        ({ lang, url, autonym }) =>
          `<a href="${escapeHtml(url)}">${escapeHtml(autonym || lang)}</a>`,
      );
      return {
        html: `${parse.text}<p>${languages.join(" · ")}</p>`,
        categories,
        lostTemplates: [],
      };
    },

    async wikitext({ latest }) {
      const [part] = await client.query(
        { revids: latest, prop: "revisions", rvprop: "ids|timestamp|content" },
        shapes.revisionList,
      );
      const content = part?.pages[0]?.revisions[0]?.content;
      if (content === undefined) throw new NotAvailable("the wiki does not give its text");
      return content;
    },
  };
}
