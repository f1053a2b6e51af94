/** Imports a real MediaWiki, and counts the words and links of its articles that a reader still sees. */
import { execFileSync } from "node:child_process";
import { globSync, mkdtempDisposableSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { all, parseHtml } from "../../src/wiki/import/mediawiki/html/dom.ts";
import { corpusFile, hasCorpus, NO_CORPUS } from "../support/corpus.ts";
import { htmlOf } from "../support/markup.ts";
import { startMediaWiki } from "./save/mediawiki.ts";

/** A link to a file's page is left out, since the dump has no files for one to reach. */
function contentOf(html) {
  const body = parseHtml(html.replace(/<\/?(?:t[dh]|li|p|br|d[dt]|div|pre|sup|h\d)\b/g, " $&"));
  for (const skin of all(body, ".toc, .mw-editsection, .mw-cite-backlink, style")) skin.remove();
  const links = all(body, "a[href]:not(.new):not(.missing)")
    .map((link) => decodeURIComponent(link.getAttribute("href").replace(/%(?![0-7])/g, "%25")))
    .filter((href) => !/^#cite|^\/index\.php\/File:/.test(href))
    .map((href) =>
      href.replace(/^\/(?:index\.php|wiki)\/|#.*/g, "").replace(/^\/?special[:/]/i, ""),
    )
    .map((href) => href.replaceAll("_", " ").toLowerCase());
  return { words: body.textContent.match(/[\p{L}\p{N}]+/gu) ?? [], links };
}

function countKept(before, after) {
  const left = Map.groupBy(after, (item) => item);
  return before.filter((item) => left.get(item)?.pop() !== undefined).length;
}

async function compare(api, data) {
  const ask = async (query) => (await fetch(`${api}?format=json&formatversion=2&${query}`)).json();
  execFileSync(process.execPath, ["bin/hedgerow.js", "import", "--mediawiki", api, "--data", data]);
  const paths = globSync("pages/**/*.md", { cwd: join(data, "content") });
  const totals = { words: { before: 0, kept: 0 }, links: { before: 0, kept: 0 } };
  const { allpages } = (await ask("action=query&list=allpages&aplimit=max")).query;
  for (const { title, pageid } of allpages) {
    const text = readFileSync(join(data, `content/pages/${title}.md`), "utf8");
    const before = contentOf((await ask(`action=parse&pageid=${pageid}`)).parse.text);
    const after = contentOf(await htmlOf(text, { title, paths }));
    for (const [kind, total] of Object.entries(totals)) {
      total.before += before[kind].length;
      total.kept += countKept(before[kind], after[kind]);
    }
  }
  console.log(`${allpages.length} articles (targets: 97% of the words, and every link)`);
  console.table(totals);
}

if (hasCorpus) {
  using data = mkdtempDisposableSync(join(tmpdir(), "hedgerow-import-"));
  const peer = await startMediaWiki(corpusFile("minetest-dev-wiki.xml.gz"), "host");
  await compare(peer.api, data.path).finally(() => peer.stop());
} else console.log(NO_CORPUS);
