import { createHash } from "node:crypto";
import { existsSync, globSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtSite, PROJECT_ROOT } from "../netlify/local/built-site.ts";

const STAMP = join(builtSite().folder, "sources.sha256");
const SOURCES = [
  "{src,public,netlify/functions,netlify/edge-functions,netlify/local/edge}/**",
  "scripts/{build,bundle-edge,bundle-site}.ts",
  "{astro.config.mjs,netlify.toml,package-lock.json,tsconfig.json}",
];

/** By content, because a checkout or a rebase changes times and not always text. */
export function hashSources(): string {
  const hash = createHash("sha256");
  for (const name of globSync(SOURCES, { cwd: PROJECT_ROOT }).sort()) {
    const path = join(PROJECT_ROOT, name);
    if (statSync(path).isFile()) hash.update(`${name}\0`).update(readFileSync(path)).update("\0");
  }
  return hash.digest("hex");
}

export function isBuiltFrom(sources: string): boolean {
  return existsSync(STAMP) && readFileSync(STAMP, "utf8") === sources;
}

export function stampBuild(sources: string): void {
  writeFileSync(STAMP, sources);
}
