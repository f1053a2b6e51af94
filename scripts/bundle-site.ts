/** Bundles functions and edge functions into the form that the local host runs. */
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { PROJECT_ROOT, type BuiltSite } from "../netlify/local/built-site.ts";
import { FOR_DENO } from "./bundle-edge.ts";

/** An internal file of its package, which is why that is pinned exactly. */
export const BOOTSTRAP = fileURLToPath(
  new URL("../deno/bootstrap.mjs", import.meta.resolve("@netlify/edge-functions-dev")),
);

/** CommonJS packages expect `require`, which a module lacks. */
const REQUIRE = `import { createRequire as __createRequire } from "node:module";
const require = __createRequire(import.meta.url);`;

function entryPoints(folder: string): { name: string; path: string }[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((file) => file.endsWith(".ts"))
    .map((file) => ({ name: basename(file, ".ts"), path: join(folder, file) }));
}

/** Each function gets its own copy of every module, as on Netlify: they share no memory. */
export async function bundleFunctions(folder: string, site: BuiltSite): Promise<void> {
  for (const { name, path } of entryPoints(folder)) {
    await build({
      entryPoints: [path],
      outdir: join(site.functions, name),
      outExtension: { ".js": ".mjs" },
      bundle: true,
      splitting: true,
      format: "esm",
      platform: "node",
      banner: { js: REQUIRE },
    });
  }
}

export async function bundleEdgeFunctions(folder: string, site: BuiltSite): Promise<void> {
  const functions = entryPoints(folder);
  const modules = functions.map(({ name }, index) => `${JSON.stringify(name)}: module${index}`);
  // The bootstrap comes first, because it makes the `Netlify` global.
  const contents = [
    `import { handleRequest } from ${JSON.stringify(BOOTSTRAP)};`,
    `import { serveEdge } from "./netlify/local/edge/in-deno.ts";`,
    ...functions.map(
      ({ path }, index) => `import * as module${index} from ${JSON.stringify(path)};`,
    ),
    `await serveEdge(handleRequest, { ${modules.join(", ")} });`,
  ].join("\n");
  await build({
    stdin: { contents, resolveDir: PROJECT_ROOT },
    outfile: site.edge,
    ...FOR_DENO,
    external: ["node:*"],
  });
}
