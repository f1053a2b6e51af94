import { globSync, readFileSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { UsageError } from "../../../src/cli/usage-error.ts";
import { reasonOf } from "../../../src/core/log-line.ts";
import { readBuildRecord } from "../../../src/integration/site-output.ts";
import { builtSite, PROJECT_ROOT, type BuiltSite } from "../built-site.ts";
import { keepBuilt } from "./keep-built.ts";

const NOT_SOURCES = ["node_modules", "dist"];

function usesIntegration(folder: string): boolean {
  return globSync("astro.config.{js,mjs,ts,mts}", { cwd: folder }).some((name) =>
    /from\s*["']hedgerow["']/.test(readFileSync(join(folder, name), "utf8")),
  );
}

/**
 * What `hedgerow serve` runs: the Astro site in `folder`, built if it has changed, or else the plain
 * wiki that comes built with the package.
 */
export async function findSite(folder: string): Promise<{ site: BuiltSite; base: string }> {
  if (!usesIntegration(folder)) {
    // In a fork, the checkout is itself a site, and may have a base path.
    return { site: builtSite(), base: (await readBuildRecord(PROJECT_ROOT))?.base ?? "" };
  }
  const root = realpathSync(folder);
  const site = builtSite(join(root, ".netlify", "hedgerow", "site"));
  const exclude = (path: string): boolean => NOT_SOURCES.includes(basename(path));
  await keepBuilt(root, globSync("**", { cwd: root, exclude }), site).catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : reasonOf(error));
    throw new UsageError("the site did not build; mend what is reported above");
  });
  return { site, base: (await readBuildRecord(root))?.base ?? "" };
}
