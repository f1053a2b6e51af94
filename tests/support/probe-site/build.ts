import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtSite } from "../../../netlify/local/built-site.ts";
import { bundleEdgeFunctions } from "../../../netlify/local/build/bundle-edge.ts";
import { bundleFunction } from "../../../src/integration/bundle.ts";

/** A site that only reports what the local host gave it. */
export async function buildProbeSite(folder: string) {
  const site = { ...builtSite(folder), staticFiles: join(import.meta.dirname, "static") };
  for (const name of ["all", "probe", "timed"]) {
    const entry = join(import.meta.dirname, "functions", `${name}.ts`);
    await bundleFunction(entry, join(site.functions, name), name);
  }
  await bundleEdgeFunctions(join(import.meta.dirname, "edge-functions"), site);
  writeFileSync(site.staticHeaders, JSON.stringify([{ for: "/*", values: { "x-static": "yes" } }]));
  return site;
}
