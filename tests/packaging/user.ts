/** What an owner types, with the system's Node and none of this checkout's variables. */
import { execFile } from "node:child_process";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { PROJECT_ROOT } from "../../netlify/local/built-site.ts";
import { userEnvironment } from "../support/serve-process.ts";

export async function run(cwd, command, args, input = "") {
  const env = { ...userEnvironment(), ASTRO_TELEMETRY_DISABLED: "1" };
  const running = promisify(execFile)(command, args, { cwd, env, maxBuffer: Infinity });
  running.child.stdin.end(input || undefined);
  return (await running).stdout;
}

export function init(site, source) {
  const command = join(PROJECT_ROOT, "bin/hedgerow.js");
  return run(dirname(site), "node", [command, "init", site, "--source", source]);
}

export function install(site, ...packages) {
  return run(site, "npm", ["install", "--prefer-offline", "--no-audit", ...packages]);
}
