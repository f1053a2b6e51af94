/** Writes the wiki's functions and its gate in the form of Netlify's Frameworks API. */
import { randomUUID } from "node:crypto";
import { readdir, realpath, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { bundleEdgeFunction, bundleFunction } from "./bundle.ts";
import type { Options } from "./options.ts";
import { outerWall, type RateLimit } from "./outer-wall.ts";
import { inPackage } from "./package-root.ts";
import { repackPages } from "./repack-pages.ts";
import type { Replacements } from "./replacements.ts";

interface FunctionConfig {
  path?: string | string[];
  excludedPath?: string | string[];
  preferStatic?: boolean;
  rateLimit?: RateLimit;
}

export interface EdgeRoute {
  function: string;
  path: string;
  excludedPath: string[];
  generator: string;
}

/** Plain file names only: anything encoded could be decoded into another route. */
const ASSETS = "/_astro/:file([\\w.\\-]+)";
/** Of the wiki's own assets only these skip the gate, which counts the bytes of its scripts. */
const STYLE_SHEETS = "/_astro/:file([\\w.\\-]+\\.css)";

/** Netlify's patterns for every address of the wiki. */
export function wikiPaths(base: string): string[] {
  return base ? [base, `${base}/*`] : ["/*"];
}

/** Inside another site, a plain name could be that of one of the site's own functions. */
function nameFor(base: string, name: string): string {
  return base ? `hedgerow-${name}` : name;
}

function underBase(base: string, { path, excludedPath, ...rest }: FunctionConfig): FunctionConfig {
  const prefixed = (paths?: string | string[]): string[] | undefined =>
    paths === undefined ? undefined : [paths].flat().map((one) => base + one);
  return { ...rest, path: prefixed(path), excludedPath: prefixed(excludedPath) };
}

/** Netlify reads `config` from the source text, so it has to be written out as plain values. */
function writeEntry(folder: string, config: FunctionConfig): Promise<void> {
  const whole = { ...config, generator: "hedgerow", nodeBundler: "none", includedFiles: ["**/*"] };
  const source = `import handler from "./handler.mjs";
export default handler;
export const config = ${JSON.stringify(whole, null, 2)};
`;
  return writeFile(join(folder, `${basename(folder)}.mjs`), source);
}

async function configOf(bundle: string): Promise<FunctionConfig> {
  // The query keeps a second build in one process from getting the first one's module.
  const url = `${pathToFileURL(bundle).href}?${randomUUID()}`;
  return ((await import(/* @vite-ignore */ url)) as { config: FunctionConfig }).config;
}

/** One function for each file of `netlify/functions/`, and one that renders the pages. */
export async function writeFunctions(
  output: string,
  renderer: string,
  options: Options,
  replacements: Replacements,
): Promise<void> {
  const { base } = options;
  const folderFor = (name: string): string => join(output, "functions", nameFor(base, name));
  const taken: string[] = [];
  for (const file of await readdir(inPackage("netlify/functions"))) {
    const entry = inPackage(`netlify/functions/${file}`);
    const folder = folderFor(basename(file, ".ts"));
    const bundle = await bundleFunction(entry, folder, "handler", replacements);
    const config = underBase(base, await configOf(bundle));
    const rateLimit = file === "api.ts" ? outerWall(options, "api") : undefined;
    await writeEntry(folder, { ...config, rateLimit });
    taken.push(...[config.path ?? []].flat());
  }
  const pages = folderFor("ssr");
  await repackPages(await realpath(renderer), pages);
  await writeEntry(pages, { path: wikiPaths(base), excludedPath: taken, preferStatic: true });
}

/** Gives the gate's routes, in the form that `config.json` declares them. */
export async function writeGate(
  output: string,
  options: Options,
  replacements: Replacements,
): Promise<EdgeRoute[]> {
  const { base, gate } = options;
  const name = nameFor(base, "gate");
  const paths = wikiPaths(gate === "site" ? "" : base);
  const excludedPath = base ? [ASSETS, base + STYLE_SHEETS] : [STYLE_SHEETS];
  const outfile = join(output, "edge-functions", `${name}.js`);
  const entry = inPackage("netlify/edge-functions/gate.ts");
  const routes = { path: paths, excludedPath, rateLimit: outerWall(options, "gate") };
  await bundleEdgeFunction(entry, outfile, routes, replacements);
  return paths.map((path) => ({ function: name, path, excludedPath, generator: "hedgerow" }));
}
