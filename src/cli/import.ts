import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { DEFAULT_DATA_FOLDER } from "../../netlify/local/data/services.ts";
import { setUpEmptyRepository } from "../upkeep/starter.ts";
import { fold } from "../core/title.ts";
import { catchUp } from "../editing/catch-up.ts";
import type { Settings } from "../settings/schema.ts";
import { loadSettings } from "../storage/settings-store.ts";
import { fileFault } from "../wiki/file-fault.ts";
import { commitImport, type Committed } from "../wiki/import/commit.ts";
import { listFolder, type Folder } from "../wiki/import/folder.ts";
import { MARKDOWN_ENDING } from "../wiki/import/names.ts";
import { prepareImport, type Prepared } from "../wiki/import/prepare.ts";
import type { Dialect } from "../wiki/import/source.ts";
import { currentIndex } from "../wiki/search/current-index.ts";
import { printable, remarkLines } from "./import-remarks.ts";
import { openLocalWiki } from "./local-wiki.ts";
import { count, progressOf } from "./progress.ts";
import { UsageError } from "./usage-error.ts";

const OPTIONS = {
  data: { type: "string", default: DEFAULT_DATA_FOLDER },
  wikilinks: { type: "string" },
  encoding: { type: "string" },
  overwrite: { type: "boolean", default: false },
  "keep-urls": { type: "boolean", default: false },
  mediawiki: { type: "boolean", default: false },
  history: { type: "boolean", default: false },
} as const;

function checkDialect(dialect: string | undefined): Dialect | undefined {
  if (dialect === undefined || dialect === "github" || dialect === "obsidian") return dialect;
  throw new UsageError(`--wikilinks is "github" or "obsidian", not "${dialect}"`);
}

function checkEncoding(label: string | undefined): string | undefined {
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    throw new UsageError(
      `unknown --encoding "${label}"; use a name such as shift_jis, gbk or windows-1251`,
    );
  }
}

async function readFolder([path, ...others]: string[], data: string): Promise<Folder> {
  if (!path || others.length > 0) throw new UsageError("give one folder: hedgerow import FOLDER");
  const folder = await listFolder(resolve(path), resolve(data)).catch((error: unknown) => {
    throw new UsageError(`cannot read the folder ${path}: ${fileFault(error)}`);
  });
  if (!folder.files.some((file) => MARKDOWN_ENDING.test(file.path))) {
    throw new UsageError(`${path} holds no Markdown files`);
  }
  return folder;
}

function summary(prepared: Prepared, committed: Committed, { site }: Settings): string[] {
  const titles = prepared.arrivals.flatMap(({ item }) =>
    item.route === "wiki" ? [item.name] : [],
  );
  const what = `${count(titles.length, "page")} and ${count(prepared.arrivals.length - titles.length, "file")}`;
  const { revision, added, replaced, unchanged } = committed;
  const lines = [
    revision
      ? `Imported ${what} in commit ${revision.slice(0, 7)}: ${added} new, ${replaced} replaced, ${unchanged} unchanged.`
      : `Read ${what}: nothing to change.`,
    `Wikilinks were read as ${prepared.dialect === "github" ? "[[label|Page]] (github)" : "[[Page|label]] (obsidian)"}.`,
  ];
  if (prepared.repository) {
    lines.push(
      `Links into the GitHub wiki of ${prepared.repository} now stay in this wiki; --keep-urls leaves them.`,
    );
  }
  if (!titles.some((title) => fold(title) === fold(site.homePage))) {
    lines.push(
      `The folder has no "${site.homePage}" page. The setting site.homePage chooses the front page.`,
    );
  }
  return [...lines, ...remarkLines([...prepared.remarks, ...committed.remarks])].map(printable);
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.mediawiki) {
    const [from, ...others] = positionals;
    if (!from || others.length > 0 || values.wikilinks || values.encoding || values["keep-urls"]) {
      throw new UsageError(
        "usage: hedgerow import --mediawiki API_URL|DUMP [--history] [--data DIR] [--overwrite]",
      );
    }
    const { importMediaWiki } = await import("./import-mediawiki.ts");
    return importMediaWiki(from, values);
  }
  if (values.history) throw new UsageError("--history needs --mediawiki");
  const options = {
    dialect: checkDialect(values.wikilinks),
    encoding: checkEncoding(values.encoding),
    keepUrls: values["keep-urls"],
    onProgress: progressOf("Read"),
  };
  const folder = await readFolder(positionals, values.data);
  await using wiki = await openLocalWiki(values.data);
  const { backend } = wiki;
  await setUpEmptyRepository(backend.content, Date.now());
  await catchUp(backend);
  const settings = await loadSettings(backend);
  const existing = (await backend.catalog.all()).map(({ path }) => path);

  const prepared = await prepareImport(
    folder,
    { pagesFolder: settings.site.pagesFolder, existing },
    options,
  );
  const incoming = prepared.arrivals.map(({ item, ...file }) => ({
    ...file,
    name: item.file.path,
  }));
  const committed = await commitImport(backend.content, incoming, {
    ...values,
    time: Date.now(),
  });
  if (!committed) {
    throw new UsageError(
      "nothing was imported: these pages keep changing, or a file has the name of a folder in the wiki",
    );
  }
  await catchUp(backend);
  console.error("Indexing for search");
  await currentIndex(backend, settings);
  console.log(summary(prepared, committed, settings).join("\n"));
  return 0;
}
