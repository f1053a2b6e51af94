/**
 * Astro leaves the pages' function in hundreds of small modules, and Node takes about half a
 * millisecond over each. This joins those that every article needs into one, and likewise for a save.
 */
import { existsSync } from "node:fs";
import { cp, readFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { build, type BuildOptions, type Metafile } from "esbuild";
import { COMPACT } from "./quick-start.ts";

/**
 * Astro makes a date formatter for its log and sorts its routes by locale, and each use of Intl
 * first loads its tables. Should Astro's source change, these match nothing and do no harm.
 */
function withoutEarlyIntl(source: string): string {
  return source
    .replace(
      /\b(dateTimeFormat = )(new Intl\.DateTimeFormat\([^)]*\))/,
      "$1{ format: (date) => $2.format(date) }",
    )
    .replace("aContent.localeCompare(bContent)", "(aContent < bContent ? -1 : 1)")
    .replace("a.route.localeCompare(b.route)", "(a.route > b.route) - (a.route < b.route)");
}

type Graph = Metafile["inputs"];

/** The modules that loading these will load, themselves included, in the order in which they run. */
function loadedBy(graph: Graph, files: string[], seen = new Set<string>()): string[] {
  return files.flatMap((file) => {
    if (seen.has(file)) return [];
    seen.add(file);
    const imports = graph[file]?.imports ?? [];
    const own = imports.filter(({ kind, external }) => kind === "import-statement" && !external);
    const paths = own.map(({ path }) => path);
    return [...loadedBy(graph, paths, seen), file];
  });
}

/** Writes `handler.mjs` and its chunks. */
export async function repackPages(renderer: string, outdir: string): Promise<void> {
  const options = {
    absWorkingDir: renderer,
    entryPoints: { handler: "./ssr.mjs" },
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    logLevel: "error",
  } satisfies BuildOptions;
  const { inputs: graph } = (await build({ ...options, write: false, metafile: true })).metafile;
  const sources = new Map<string, string>();
  for (const file of Object.keys(graph))
    sources.set(file, await readFile(join(renderer, file), "utf8"));
  const entries = new Set(
    Object.values(graph)
      .flatMap(({ imports }) => imports)
      .filter(({ kind }) => kind === "dynamic-import")
      .map(({ path }) => path),
  );
  const entriesWith = (text: string): string[] =>
    [...entries].filter((file) => sources.get(file)?.includes(text));
  const sharedBy = (files: string[]): string[] =>
    loadedBy(graph, files).filter((file) => !entries.has(file) && file !== "ssr.mjs");

  const middleware = [...entries].filter((file) => basename(file).includes("middleware"));
  const reading = sharedBy(["ssr.mjs", ...middleware, ...entriesWith("/pages/wiki/[")]);
  const saving = sharedBy(entriesWith("/pages/edit/[")).filter((file) => !reading.includes(file));

  // esbuild puts modules in one chunk when the same entries load them. So an entry that needs some
  // of a group is made to load all of it.
  for (const entry of ["ssr.mjs", ...entries]) {
    if (loadedBy(graph, reading).includes(entry)) continue;
    const needed = loadedBy(graph, [entry]);
    const saves = saving.filter((file) => needed.includes(file)).length > saving.length / 3;
    const group = saves && !loadedBy(graph, saving).includes(entry) ? saving : [];
    const files = [...reading, ...group].map((file) => JSON.stringify(join(renderer, file)));
    sources.set(entry, files.map((file) => `import ${file};`).join("") + sources.get(entry));
  }
  // Packages that Astro did not bundle, such as those with native code, stay beside the function.
  const packages = join(renderer, "node_modules");
  if (existsSync(packages))
    await cp(packages, join(outdir, "node_modules"), { recursive: true, dereference: true });
  const byPath = new Map(
    [...sources].map(([file, text]) => [resolve(renderer, file), withoutEarlyIntl(text)]),
  );
  await build({
    ...options,
    ...COMPACT,
    ignoreAnnotations: true,
    plugins: [
      {
        name: "hedgerow-repack",
        setup: (bundler) =>
          bundler.onLoad({ filter: /\.mjs$/ }, ({ path }) => ({
            contents: byPath.get(path),
          })),
      },
    ],
  });
}
