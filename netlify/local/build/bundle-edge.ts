/** Bundles edge functions with the bootstrap of Netlify, as the local host runs them. */
import { existsSync, readdirSync } from "node:fs";
import { join, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { FOR_DENO } from "../../../src/integration/bundle.ts";
import { PROJECT_ROOT, type BuiltSite } from "../built-site.ts";

/** An internal file of its package, which is why that is pinned exactly. */
export const BOOTSTRAP = fileURLToPath(
  new URL("../deno/bootstrap.mjs", import.meta.resolve("@netlify/edge-functions-dev")),
);

export async function bundleEdgeFunctions(folder: string, site: BuiltSite): Promise<void> {
  const files = (existsSync(folder) ? readdirSync(folder) : []).filter((file) =>
    /\.[jt]s$/.test(file),
  );
  const modules = files.map((file, index) => `${JSON.stringify(parse(file).name)}: module${index}`);
  // The bootstrap comes first, because it makes the `Netlify` global.
  const contents = [
    `import { handleRequest } from ${JSON.stringify(BOOTSTRAP)};`,
    `import { serveEdge } from "./netlify/local/edge/in-deno.ts";`,
    ...files.map(
      (file, index) => `import * as module${index} from ${JSON.stringify(join(folder, file))};`,
    ),
    `await serveEdge(handleRequest, { ${modules.join(", ")} });`,
  ].join("\n");
  await build({ ...FOR_DENO, stdin: { contents, resolveDir: PROJECT_ROOT }, outfile: site.edge });
}
