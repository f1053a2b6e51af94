import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { DEFAULT_DATA_FOLDER } from "../../netlify/local/data/services.ts";
import { catchUp } from "../editing/catch-up.ts";
import { loadSettings } from "../storage/settings-store.ts";
import { Output, OutputError } from "../wiki/export/output.ts";
import { exportSite } from "../wiki/export/site.ts";
import { openLocalWiki } from "./local-wiki.ts";
import { count, progressOf } from "./progress.ts";
import { UsageError } from "./usage-error.ts";

const OPTIONS = { data: { type: "string", default: DEFAULT_DATA_FOLDER } } as const;

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [folder, ...others] = positionals;
  if (!folder || others.length > 0) throw new UsageError("give one folder: hedgerow export FOLDER");
  if (!existsSync(join(values.data, "content"))) {
    throw new UsageError(`${values.data} holds no wiki; name its data folder with --data`);
  }
  await using wiki = await openLocalWiki(values.data);
  await catchUp(wiki.backend);
  const settings = await loadSettings(wiki.backend);
  try {
    const { pages, files } = await exportSite(
      wiki.backend.content,
      settings,
      new Output(resolve(folder)),
      progressOf("Wrote"),
    );
    console.log(
      `Exported ${count(pages, "page")} and ${count(files, "file")}. Open ${join(folder, "index.html")}.`,
    );
    return 0;
  } catch (error) {
    throw error instanceof OutputError ? new UsageError(error.message) : error;
  }
}
