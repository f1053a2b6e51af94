import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const NODE_MAJOR = 24;

export function fail(message) {
  console.error(`hedgerow: ${message}`);
  process.exit(1);
}

function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : null;
}

/** Every version in package.json is exact, so a different one means an install from before. */
function isInstalled(root) {
  const { dependencies, devDependencies } = readJson(join(root, "package.json"));
  return Object.entries({ ...dependencies, ...devDependencies }).every(
    ([name, version]) =>
      readJson(join(root, "node_modules", name, "package.json"))?.version === version,
  );
}

/** For a checkout. npm's words go to stderr, because stdout belongs to the command. */
export function installDependencies(root) {
  if (isInstalled(root)) return;
  console.error("Installing Hedgerow's dependencies…");
  const npm = spawnSync("npm install --no-save --include=dev", {
    cwd: root,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  if (npm.status !== 0) fail("npm install failed; mend what it reports above and try again");
}

/** The Node that the `node` package brings, or else this one if it is new enough. */
export function findNode() {
  const folder = dirname(createRequire(import.meta.url).resolve("node/package.json"));
  const binary = join(folder, "bin", process.platform === "win32" ? "node.exe" : "node");
  if (existsSync(binary)) return binary;
  if (Number.parseInt(process.versions.node) >= NODE_MAJOR) return process.execPath;
  return fail(
    `Node ${NODE_MAJOR} is needed, and npm did not run the install script of the "node" package that brings it; ` +
      `use Node ${NODE_MAJOR}, or allow that script and run "npm rebuild node"`,
  );
}
