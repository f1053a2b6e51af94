/** Netlify's real build, offline. */
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { userEnvironment } from "../support/serve-process.ts";

const TOOLS = join(PROJECT_ROOT, "node_modules", ".bin");
/** The bundler looks for newer types on the web, and goes on when this closed port refuses. */
const NO_NETWORK = "http://127.0.0.1:9";

export async function netlifyBuild(root) {
  const own = userEnvironment();
  const env = {
    ...own,
    PATH: TOOLS + delimiter + own.PATH,
    NODE_USE_ENV_PROXY: "1",
    HTTPS_PROXY: NO_NETWORK,
    DENO_NO_UPDATE_CHECK: "1",
  };
  const args = ["--offline", "--mode=cli", `--repositoryRoot=${root}`];
  await promisify(execFile)("netlify-build", args, { cwd: root, env }).catch((error) => {
    throw new Error(`Netlify's build failed:\n${error.stdout}${error.stderr}`);
  });
  const manifestOf = (folder) =>
    JSON.parse(readFileSync(join(root, ".netlify", folder, "manifest.json"), "utf8"));
  const edge = manifestOf("edge-functions-dist");
  const matches = (path) => (pattern) => new RegExp(pattern).test(path);
  const takes = (route, path) =>
    matches(path)(route.pattern) &&
    !route.excluded_patterns.some(matches(path)) &&
    !edge.function_config[route.function]?.excluded_patterns?.some(matches(path));
  return {
    functions: manifestOf("functions").functions,
    /** The edge functions that run for a path, once for each of their routes that takes it. */
    gatesOf: (path) =>
      edge.routes.filter((route) => takes(route, path)).map((route) => route.function),
  };
}
