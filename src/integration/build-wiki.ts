import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { join } from "node:path";
import { buildPages } from "./build-pages.ts";
import { writeFunctions, writeGate } from "./functions.ts";
import type { Options } from "./options.ts";
import { inPackage } from "./package-root.ts";
import { replacementsFor } from "./replacements.ts";
import { addToSite, type Site } from "./site-output.ts";

export async function buildWiki(site: Site, options: Options): Promise<void> {
  await mkdir(inPackage(".build"), { recursive: true });
  const folder = await mkdtemp(inPackage(".build/pages-"));
  try {
    const replacements = replacementsFor(options);
    const { staticFiles, renderer } = await buildPages(folder, options.base, replacements);
    const output = join(folder, "output");
    await writeFunctions(output, renderer, options, replacements);
    const gateRoutes = await writeGate(output, options, replacements);
    await addToSite(site, options.base, { output, staticFiles, gateRoutes });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
