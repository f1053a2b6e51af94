/**
 * The wiki's pages are an Astro build of their own. One build shares `trailingSlash`, `checkOrigin`,
 * `compressHTML`, injected scripts and script chunks among all its pages, so inside the site's build
 * either the wiki would break or the site's pages would change.
 */
import { execFile } from "node:child_process";
import { cp, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { inPackage } from "./package-root.ts";
import { LIGHT_FETCH } from "./quick-start.ts";
import type { Replacements } from "./replacements.ts";

export interface BuiltPages {
  staticFiles: string;
  /** A folder whose `ssr.mjs` is the function that renders every page. */
  renderer: string;
}

/** Runs `astro build` in a folder, with the Astro that is found from there. */
export async function runAstroBuild(root: string, env: NodeJS.ProcessEnv = {}): Promise<void> {
  const astro = dirname(createRequire(join(root, "package.json")).resolve("astro/package.json"));
  await promisify(execFile)(process.execPath, [join(astro, "bin/astro.mjs"), "build"], {
    cwd: root,
    env: { ...process.env, ...env, ASTRO_TELEMETRY_DISABLED: "1", NODE_ENV: "production" },
    maxBuffer: Infinity,
  }).catch((error: { stdout?: string; stderr?: string }) => {
    throw new Error(`astro build failed:\n${error.stdout}${error.stderr}`);
  });
}

/** `folder` must be inside the package, so that its own Astro and adapter are found. */
export async function buildPages(
  folder: string,
  base: string,
  replacements: Replacements,
): Promise<BuiltPages> {
  await cp(inPackage("src/integration/pages.config.mjs"), join(folder, "astro.config.mjs"));
  // The adapter takes the folder with this file as the root of the function.
  await writeFile(join(folder, "package.json"), '{ "type": "module" }');
  const folders = { srcDir: inPackage("src/web"), publicDir: inPackage("src/web/public") };
  const HEDGEROW_PAGES_BUILD = JSON.stringify({
    base,
    ...folders,
    replacements,
    lightFetch: LIGHT_FETCH,
  });
  await runAstroBuild(folder, { HEDGEROW_PAGES_BUILD });
  const staticFiles = join(folder, "dist");
  await rm(join(staticFiles, "_redirects"), { force: true });
  return { staticFiles, renderer: join(folder, ".netlify/v1/functions/ssr") };
}
