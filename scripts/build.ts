/** Builds this repository's own site for the local host, unless the last build is still good. */
import { globSync } from "node:fs";
import { keepBuilt } from "../netlify/local/build/keep-built.ts";
import { builtSite, PROJECT_ROOT } from "../netlify/local/built-site.ts";

const SOURCES = [
  "{src,netlify/functions,netlify/edge-functions,netlify/local/edge,netlify/local/build}/**",
  "{astro.config.mjs,netlify.toml,package-lock.json,tsconfig.json}",
];

export function ensureBuilt(): Promise<void> {
  return keepBuilt(PROJECT_ROOT, globSync(SOURCES, { cwd: PROJECT_ROOT }), builtSite());
}

if (import.meta.main) await ensureBuilt();
