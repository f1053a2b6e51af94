/** Builds the site for the local host, unless the last build was of the same sources. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { builtSite, PROJECT_ROOT } from "../netlify/local/built-site.ts";
import { hashSources, isBuiltFrom, stampBuild } from "./build-stamp.ts";

const site = builtSite();
const inProject = (path: string): string => join(PROJECT_ROOT, path);
const readText = (path: string): string => readFileSync(inProject(path), "utf8");

function buildAstro(): void {
  const astro = spawnSync(process.execPath, ["node_modules/astro/bin/astro.mjs", "build"], {
    cwd: PROJECT_ROOT,
    env: { ...process.env, ASTRO_TELEMETRY_DISABLED: "1", NODE_ENV: "production" },
    encoding: "utf8",
  });
  if (astro.status !== 0) throw new Error(`astro build failed:\n${astro.stdout}${astro.stderr}`);
  cpSync(inProject("dist"), site.staticFiles, { recursive: true });
  rmSync(join(site.staticFiles, "_redirects"), { force: true });
  const ssr = inProject(".netlify/v1/functions/ssr");
  cpSync(ssr, join(site.functions, "ssr"), { recursive: true, dereference: true });
}

async function collectHeaders(): Promise<void> {
  const { parse } = await import("smol-toml");
  const adapter = JSON.parse(readText(".netlify/v1/config.json")) as { headers: unknown[] };
  const own = parse(readText("netlify.toml")).headers ?? [];
  writeFileSync(site.staticHeaders, JSON.stringify([own, adapter.headers].flat()));
}

async function buildSite(sources: string): Promise<void> {
  console.error("Building Hedgerow…");
  const { bundleEdgeFunctions, bundleFunctions } = await import("./bundle-site.ts");
  const { bundleEdge } = await import("./bundle-edge.ts");
  rmSync(site.folder, { recursive: true, force: true });
  buildAstro();
  await collectHeaders();
  await bundleFunctions(inProject("netlify/functions"), site);
  await bundleEdgeFunctions(inProject("netlify/edge-functions"), site);
  await bundleEdge();
  stampBuild(sources);
}

/** Test workers ask at the same moment; one builds while the others wait. */
async function buildInTurn(sources: string): Promise<void> {
  const { lockFolder } = await import("../netlify/local/data/folder-lock.ts");
  mkdirSync(inProject(".build"), { recursive: true });
  let lock = await lockFolder(inProject(".build"));
  while ("heldBy" in lock) {
    await sleep(250);
    lock = await lockFolder(inProject(".build"));
  }
  try {
    if (!isBuiltFrom(sources)) await buildSite(sources);
  } finally {
    await lock.release();
  }
}

export async function ensureBuilt(): Promise<void> {
  const sources = hashSources();
  if (!isBuiltFrom(sources)) await buildInTurn(sources);
}

if (import.meta.main) await ensureBuilt();
