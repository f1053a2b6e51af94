import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { builtSite } from "../../../netlify/local/built-site.ts";
import { bundleEdgeFunctions, bundleFunctions } from "../../../scripts/bundle-site.ts";

/** A site that only reports what the local host gave it. */
export async function buildProbeSite(folder: string) {
  const site = { ...builtSite(folder), staticFiles: join(import.meta.dirname, "static") };
  await bundleFunctions(join(import.meta.dirname, "functions"), site);
  await bundleEdgeFunctions(join(import.meta.dirname, "edge-functions"), site);
  writeFileSync(site.staticHeaders, JSON.stringify([{ for: "/*", values: { "x-static": "yes" } }]));
  return site;
}
