/** An Astro site that depends on this checkout, with no install. */
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { startServing } from "./serve-process.ts";

export function writeFiles(root, files) {
  for (const [path, text] of Object.entries<string>(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/** It lies inside the checkout, so that Astro and Starlight are found there. Needs `npm run build`. */
export function astroSite(files) {
  const root = mkdtempSync(join(PROJECT_ROOT, ".build", "astro-site-"));
  // Astro bundles only those of its kind that the site names.
  const dependencies = { astro: "*", "@astrojs/starlight": "*", hedgerow: "*" };
  const manifest = { type: "module", scripts: { build: "astro build" }, dependencies };
  writeFiles(root, { "package.json": JSON.stringify(manifest), ...files });
  mkdirSync(join(root, "node_modules"));
  symlinkSync(PROJECT_ROOT, join(root, "node_modules", "hedgerow"));
  return { root, remove: () => rmSync(root, { recursive: true, force: true }) };
}

/** Runs `hedgerow serve` in the site. `url` ends in the wiki's base path. */
export async function serveSite(root) {
  const command = [join(PROJECT_ROOT, "bin/hedgerow.js"), "serve", "--port", "0"];
  const { child, closed, url, output } = await startServing("node", command, { cwd: root });
  const adminToken = decodeURIComponent(/#token=(\S+)/.exec(output())[1]);
  return { url, adminToken, output, stop: () => (child.kill(), closed) };
}
