/** Puts the built wiki beside what the site's own build made, changing none of its pages. */
import { existsSync } from "node:fs";
import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { wikiPaths, type EdgeRoute } from "./functions.ts";

export interface Site {
  root: string;
  /** The folder that Netlify publishes. */
  staticFiles: string;
  /** Astro's Netlify adapter has written a function for the site's own pages. */
  rendersOnDemand: boolean;
}

/** What the last build added to a site. The local host and the next build read it. */
export interface BuildRecord {
  base: string;
  /** From the site's root, as are `written`. */
  staticFiles: string;
  written: string[];
}

export interface HeaderRule {
  for: string;
  values: Record<string, string>;
}

export const OUTPUT = ".netlify/v1";
const SITE_FUNCTION = join(OUTPUT, "functions", "ssr");
const RECORD = ".netlify/hedgerow.json";

async function readJson<T>(path: string): Promise<T | null> {
  return existsSync(path) ? (JSON.parse(await readFile(path, "utf8")) as T) : null;
}

export function readBuildRecord(root: string): Promise<BuildRecord | null> {
  return readJson(join(root, RECORD));
}

function headerRules(base: string, names: string[]): HeaderRule[] {
  const nosniff = { "X-Content-Type-Options": "nosniff" };
  const forever = { "Cache-Control": "public, max-age=31536000, immutable" };
  return names.map((name) =>
    name === "_astro"
      ? { for: `${base}/_astro/*`, values: { ...nosniff, ...forever } }
      : { for: `${base}/${name}`, values: nosniff },
  );
}

/**
 * The gate's file names its routes too, but Netlify's build passes without them when it fails to
 * run that file. A function with two matching routes runs once.
 */
async function addToConfig(root: string, rules: HeaderRule[], routes: EdgeRoute[]): Promise<void> {
  const path = join(root, OUTPUT, "config.json");
  const config = await readJson<{ headers?: HeaderRule[]; edge_functions?: EdgeRoute[] }>(path);
  const { headers = [], edge_functions: declared = [] } = config ?? {};
  const whole = {
    ...config,
    headers: [...headers.filter((rule) => !rules.some((own) => own.for === rule.for)), ...rules],
    edge_functions: [...declared.filter(({ generator }) => generator !== "hedgerow"), ...routes],
  };
  await writeFile(path, JSON.stringify(whole));
}

/** The adapter's function takes `/*`, and Netlify promises no order among overlapping paths. */
async function makeRoomInSiteFunction(root: string, base: string): Promise<void> {
  const path = join(root, SITE_FUNCTION, "ssr.mjs");
  if (!existsSync(path)) return;
  const source = await readFile(path, "utf8");
  const excluded = `$& excludedPath: ${JSON.stringify(wikiPaths(base))},`;
  await writeFile(path, source.replace(/path: ["']\/\*["'],/, excluded));
}

/** Function names follow `base`, so those of the last build could otherwise be deployed too. */
async function removeEarlierBuild({ root, rendersOnDemand }: Site): Promise<void> {
  const earlier = new Set([...((await readBuildRecord(root))?.written ?? []), SITE_FUNCTION]);
  if (rendersOnDemand) earlier.delete(SITE_FUNCTION);
  for (const path of earlier) await rm(join(root, path), { recursive: true, force: true });
}

/** `wiki.output` has the folders `functions` and `edge-functions`. */
export async function addToSite(
  site: Site,
  base: string,
  wiki: { output: string; staticFiles: string; gateRoutes: EdgeRoute[] },
): Promise<void> {
  const { root, staticFiles } = site;
  await removeEarlierBuild(site);
  await makeRoomInSiteFunction(root, base);
  const written: string[] = [];
  for (const kind of ["functions", "edge-functions"]) {
    await mkdir(join(root, OUTPUT, kind), { recursive: true });
    for (const name of await readdir(join(wiki.output, kind))) {
      const path = join(OUTPUT, kind, name);
      await cp(join(wiki.output, kind, name), join(root, path), { recursive: true });
      written.push(path);
    }
  }
  // Where both have a file, such as favicon.svg, the site's own stays.
  await cp(wiki.staticFiles, join(staticFiles, base), { recursive: true, force: false });
  await addToConfig(root, headerRules(base, await readdir(wiki.staticFiles)), wiki.gateRoutes);
  const record: BuildRecord = { base, staticFiles: relative(root, staticFiles), written };
  await writeFile(join(root, RECORD), JSON.stringify(record));
}
