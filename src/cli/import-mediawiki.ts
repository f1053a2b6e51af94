import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { setUpEmptyRepository } from "../upkeep/starter.ts";
import { catchUp } from "../editing/catch-up.ts";
import { loadSettings } from "../storage/settings-store.ts";
import { ApiClient } from "../wiki/import/mediawiki/api-client.ts";
import { openApiSource } from "../wiki/import/mediawiki/api-source.ts";
import { openDumpSource } from "../wiki/import/mediawiki/dump-source.ts";
import { moveWiki, type Moved } from "../wiki/import/mediawiki/move-wiki.ts";
import { ImportStopped, NotAvailable, type Source } from "../wiki/import/mediawiki/source.ts";
import { Spool } from "../wiki/import/mediawiki/spool.ts";
import { currentIndex } from "../wiki/search/current-index.ts";
import { printable, remarkLines, section } from "./import-remarks.ts";
import { openLocalWiki } from "./local-wiki.ts";
import { count, progressOf } from "./progress.ts";
import { UsageError } from "./usage-error.ts";

interface Options {
  data: string;
  history: boolean;
  overwrite: boolean;
}

function openSource(from: string, spool: Spool): Promise<Source> {
  const api = /^https?:\/\//i.test(from) ? URL.parse(from) : null;
  if (api?.username || api?.password) {
    throw new UsageError("the import cannot sign in; give an address without a name or password");
  }
  if (api) return openApiSource(new ApiClient(api, console.error), api);
  if (existsSync(from)) return openDumpSource(resolve(from), spool);
  throw new UsageError(
    `${from} is neither a file nor an address such as https://wiki.example/w/api.php`,
  );
}

function summary(moved: Moved, { history }: Options): string[] {
  const { added, replaced, unchanged, lists } = moved;
  const what = `${count(moved.pages, "page")}, ${count(moved.redirects, "redirect")} and ${count(moved.files, "file")}`;
  const templates = [...moved.lostTemplates]
    .sort(([, one], [, other]) => other - one)
    .map(([name, pages]) => `{{${name}}} in ${count(pages, "page")}`);
  return [
    history
      ? `Imported ${what}, with ${count(moved.revisions, "new revision")}.`
      : `Imported ${what}: ${added} new, ${replaced} replaced, ${unchanged} unchanged.`,
    lists.length > 0 ? `Lists: ${lists.join(", ")}.` : "The wiki has no spam or email lists.",
    "Accounts, protections, blocks, logs and deleted pages stay behind.",
    ...section("Templates that were lost; an import from api.php expands them", templates),
    ...section("Templates, modules and interface messages left behind", moved.leftOut),
    ...remarkLines(moved.remarks),
  ];
}

async function move(source: Source, spool: Spool, options: Options): Promise<Moved> {
  await using wiki = await openLocalWiki(options.data);
  const { backend } = wiki;
  await setUpEmptyRepository(backend.content, Date.now());
  await catchUp(backend);
  const { pagesFolder } = (await loadSettings(backend)).site;
  const moved = await moveWiki(backend, source, {
    ...options,
    pagesFolder,
    spool,
    progress: progressOf,
  });
  await catchUp(backend);
  console.error("Indexing for search");
  await currentIndex(backend, await loadSettings(backend));
  return moved;
}

/** `hedgerow import --mediawiki`: `from` is the address of an `api.php`, or an XML dump. */
export async function importMediaWiki(from: string, options: Options): Promise<number> {
  // Each page leaves a DOM behind, and V8 would let hundreds of megabytes of them pile up.
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=50");
  const name = createHash("sha256").update(from).digest("hex").slice(0, 12);
  const spool = new Spool(join(options.data, `import-${name}`));
  let advice = "";
  try {
    console.error("Listing the wiki's pages");
    const source = await openSource(from, spool).catch((error: unknown) => {
      // An earlier run's fetches are worth keeping, and the text of a dump is not.
      if (existsSync(from)) spool.remove();
      throw error;
    });
    advice = ". What was fetched is kept: run the same command to go on";
    const moved = await move(source, spool, options);
    spool.remove();
    console.log(summary(moved, options).map(printable).join("\n"));
    return 0;
  } catch (error) {
    if (!(error instanceof ImportStopped || error instanceof NotAvailable)) throw error;
    throw new UsageError(printable(error.message + advice));
  }
}
