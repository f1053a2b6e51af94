import { dirname, join } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { inPackage } from "./package-root.ts";
import { COMPACT, quickStartPlugin } from "./quick-start.ts";
import { replacingPlugin, type Replacements } from "./replacements.ts";

/**
 * Takes each package's web-standard build. Left to itself, Netlify builds npm packages for Node,
 * and Node's modules double the CPU time that Deno takes to load the gate.
 */
export const FOR_DENO = {
  bundle: true,
  format: "esm",
  platform: "neutral",
  mainFields: ["module", "main"],
  conditions: ["deno"],
  external: ["node:*"],
} satisfies BuildOptions;

/** CommonJS packages expect `require`, which a module lacks. */
const REQUIRE = `import { createRequire as __createRequire } from "node:module";
const require = __createRequire(import.meta.url);`;

/** Writes `NAME.mjs` and its chunks. Each function has its own copy of every module. */
export async function bundleFunction(
  entry: string,
  outdir: string,
  name: string,
  replacements: Replacements = {},
): Promise<string> {
  await build({
    ...COMPACT,
    entryPoints: { [name]: entry },
    outdir,
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    banner: { js: REQUIRE },
    plugins: [replacingPlugin(replacements), quickStartPlugin],
  });
  return join(outdir, `${name}.mjs`);
}

/** Gives the wiki's database, and nothing else in the bundle, a client that loads sooner. */
const smallRedisClient: Plugin = {
  name: "hedgerow-edge-redis",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@upstash\/redis$/ }, ({ importer }) =>
      importer === inPackage("src/storage/database.ts")
        ? { path: inPackage("src/storage/edge-redis.ts") }
        : null,
    ),
};

/** `routes` takes the place of the same keys in the entry's `config`. */
export async function bundleEdgeFunction(
  entry: string,
  outfile: string,
  routes: object,
  replacements: Replacements,
): Promise<void> {
  const contents = `import handler, { config as own } from ${JSON.stringify(entry)};
export default handler;
export const config = { ...own, ...${JSON.stringify(routes)} };`;
  await build({
    ...FOR_DENO,
    stdin: { contents, resolveDir: dirname(entry) },
    outfile,
    minify: true,
    plugins: [replacingPlugin(replacements), smallRedisClient],
  });
}
