import {
  globSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { bundle } from "@netlify/edge-bundler";
import { zipFunctions } from "@netlify/zip-it-and-ship-it";
import { parse } from "smol-toml";
import { beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { builtSite, PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { ensureBuilt } from "../../scripts/build.ts";
import { scratchFolders } from "../support/scratch.ts";
import { startWiki } from "../support/wiki.ts";

const MEGABYTE = 1_000_000;
const folder = scratchFolders();
beforeAll(ensureBuilt);

function sizeOf(root) {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile());
  return files.reduce((sum, file) => sum + statSync(join(file.parentPath, file.name)).size, 0);
}

/** The bundler's own code imports one type from the web. Nothing runs it. */
function offlineImportMap() {
  const root = folder();
  writeFileSync(join(root, "types.ts"), "export type NetlifyGlobal = unknown;");
  const imports = { "https://edge.netlify.com/bootstrap/globals/types.ts": "./types.ts" };
  writeFileSync(join(root, "map.json"), JSON.stringify({ imports }));
  return join(root, "map.json");
}

test("Netlify's edge bundler takes the gate and routes pages and the API through it", async () => {
  // It looks for newer editor types, and goes on without them.
  const offline = vi.spyOn(globalThis, "fetch").mockRejectedValue(new Error("offline"));
  onTestFinished(() => offline.mockRestore());
  vi.stubEnv("DENO_NO_UPDATE_CHECK", "1");
  const output = folder();
  const { build } = parse(readFileSync("netlify.toml", "utf8"));
  const { manifest } = await bundle([resolve(build.edge_functions)], output, [], {
    basePath: PROJECT_ROOT,
    cacheDirectory: folder(),
    importMapPaths: [offlineImportMap()],
  });

  const matches = (pattern, path) => new RegExp(pattern).test(path);
  const gated = (path) =>
    manifest.routes.some((route) => route.function === "gate" && matches(route.pattern, path)) &&
    !manifest.function_config.gate.excluded_patterns.some((pattern) => matches(pattern, path));
  const paths = ["/", "/history/A/B", "/api/pages/A", "/index.php", "/_astro/site.css"];
  expect(paths.filter(gated)).toEqual(paths.slice(0, -1));
  expect(gated("/_astro/editor.js")).toBe(true);
  expect(manifest.function_config.gate.traffic_rules.action.config).toMatchObject({
    rate_limit_config: { window_limit: 3600, window_size: 180 },
    aggregate: { keys: [{ type: "ip" }, { type: "domain" }] },
  });
  expect(sizeOf(output)).toBeLessThan(20 * MEGABYTE);
});

test("Netlify's bundler finds the rate limit of the built API", async () => {
  const [api] = await zipFunctions(
    { generated: { functions: [join(builtSite().functions, "api")] } },
    folder(),
    { archiveFormat: "none", basePath: PROJECT_ROOT, repositoryRoot: PROJECT_ROOT },
  );
  expect(api.trafficRules.action.config.rateLimitConfig).toMatchObject({
    windowLimit: 1800,
    windowSize: 180,
  });
});

test("the functions that Netlify's bundler makes run the wiki from outside the checkout", async () => {
  const output = realpathSync(folder());
  const bundled = await zipFunctions(
    {
      user: { directories: [resolve("netlify/functions")] },
      // A copy of the adapter's output, which any later `astro` command empties.
      generated: { functions: [join(builtSite().functions, "ssr")] },
    },
    output,
    { archiveFormat: "none", basePath: PROJECT_ROOT, repositoryRoot: PROJECT_ROOT },
  );

  const byName = Object.fromEntries(bundled.map((result) => [result.name, result]));
  const own = readdirSync("netlify/functions").map((file) => basename(file, ".ts"));
  expect(Object.keys(byName).toSorted()).toEqual([...own, "ssr"].toSorted());
  expect(byName.api.priority).toBeGreaterThan(byName.ssr.priority);
  expect(byName.upkeep.schedule).toBeTruthy();

  const site = { ...builtSite(), functions: folder() };
  for (const { name, path, runtimeAPIVersion } of bundled) {
    expect(runtimeAPIVersion).toBe(2);
    expect(sizeOf(path)).toBeLessThan(50 * MEGABYTE);
    const [entry] = globSync([`${name}.mjs`, `{,netlify/}functions/${name}.mjs`], { cwd: path });
    const from = JSON.stringify(pathToFileURL(realpathSync(join(path, entry))));
    expect(from).toContain(output);
    mkdirSync(join(site.functions, name));
    writeFileSync(
      join(site.functions, name, `${name}.mjs`),
      `export { default, config } from ${from};`,
    );
  }

  const wiki = await startWiki({ site });
  onTestFinished(wiki.stop);
  const put = (text) =>
    wiki.fetch("/api/pages/Bundled", { method: "PUT", json: { text, baseRevision: null } });
  expect((await put("See <https://spam.example/>.")).status).toBe(422);
  expect((await put("A page about hedges.\n\n```js\nconst a = 1;\n```")).status).toBe(200);
  expect(await (await wiki.fetch("/wiki/Bundled")).text()).toContain("hljs-keyword");
  await wiki.upkeep();
  expect(await (await wiki.fetch("/api/search?q=hedges")).text()).toContain("Bundled");
  expect(wiki.output()).not.toContain('"fault"');
});
