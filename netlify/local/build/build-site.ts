/** Builds an Astro site that uses Hedgerow, and gathers what Netlify would deploy. */
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runAstroBuild } from "../../../src/integration/build-pages.ts";
import { OUTPUT, readBuildRecord } from "../../../src/integration/site-output.ts";
import type { BuiltSite } from "../built-site.ts";
import { bundleEdgeFunctions } from "./bundle-edge.ts";

export async function buildSite(root: string, site: BuiltSite): Promise<void> {
  rmSync(site.folder, { recursive: true, force: true });
  await runAstroBuild(root);
  const record = await readBuildRecord(root);
  if (!record) throw new Error("The build has no wiki. Add hedgerow() to Astro's integrations.");
  const output = join(root, OUTPUT);

  cpSync(join(root, record.staticFiles), site.staticFiles, { recursive: true });
  rmSync(join(site.staticFiles, "_redirects"), { force: true });
  cpSync(join(output, "functions"), site.functions, { recursive: true, dereference: true });
  await bundleEdgeFunctions(join(output, "edge-functions"), site);
  const config = JSON.parse(readFileSync(join(output, "config.json"), "utf8")) as {
    headers: unknown[];
  };
  writeFileSync(site.staticHeaders, JSON.stringify(config.headers));
}
