/**
 * Bundles the edge functions for Netlify, which deploys them from the folder that netlify.toml names.
 * Left to itself, Netlify builds npm packages for Node, and Node's modules double the CPU time
 * that Deno takes to load the gate.
 */
import { join } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { PROJECT_ROOT } from "../netlify/local/built-site.ts";

export const EDGE_BUNDLES = join(PROJECT_ROOT, ".build", "edge-functions");

/** Takes each package's web-standard build. */
export const FOR_DENO = {
  bundle: true,
  format: "esm",
  platform: "neutral",
  mainFields: ["module", "main"],
  conditions: ["deno"],
} satisfies BuildOptions;

export async function bundleEdge(): Promise<void> {
  const entryPoints = ["netlify/edge-functions/*.ts"];
  const absWorkingDir = PROJECT_ROOT;
  await build({ ...FOR_DENO, absWorkingDir, entryPoints, outdir: EDGE_BUNDLES, minify: true });
}

if (import.meta.main) await bundleEdge();
