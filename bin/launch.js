// Plain JavaScript that Node 20 runs before anything is installed.
import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { constants } from "node:os";
import { delimiter, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { fail, findNode, installDependencies } from "./install.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const IS_CHECKOUT = !ROOT.split(sep).includes("node_modules");
const PRELOAD = new URL("preload.js", import.meta.url).href;
const WATCH_MS = 250;

/** This process's parent and, where /proc tells and that is only a shell, the shell's parent. */
function starters() {
  try {
    const stat = readFileSync(`/proc/${process.ppid}/stat`, "utf8");
    return `${process.ppid} ${/\((?:ba|da)?sh\) \S (\d+)/.exec(stat)?.[1]}`;
  } catch {
    return String(process.ppid);
  }
}

/** npm passes no signal through its shell, and none at all when it is killed outright. */
function whenNpmEnds(stop) {
  if (!process.env.npm_lifecycle_event) return;
  const first = starters();
  setInterval(() => starters() !== first && stop(), WATCH_MS).unref();
}

/** npm runs a script in the checkout's root, but a relative path means where it was typed. */
function whereTyped() {
  const { npm_lifecycle_script: script, INIT_CWD: cwd } = process.env;
  if (!cwd || !script?.startsWith("node bin/hedgerow.js")) return {};
  // The checkout has one default wiki, whichever of its folders the command is typed in.
  return { cwd, env: { HEDGEROW_DEFAULT_DATA_PARENT: relative(cwd, ROOT) } };
}

function runScript(node, script, args, { cwd, env } = {}) {
  const flags = ["--disable-warning=ExperimentalWarning", "--import", PRELOAD];
  const path = [dirname(node), join(ROOT, "node_modules", ".bin"), process.env.PATH];
  const child = spawn(node, [...flags, join(ROOT, script), ...args], {
    // The child stops when this channel closes, so even `kill -9` leaves nothing behind.
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    cwd,
    env: { ...process.env, ...env, PATH: path.join(delimiter), ASTRO_TELEMETRY_DISABLED: "1" },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"])
    process.on(signal, () => child.kill(signal));
  whenNpmEnds(() => child.kill());
  return new Promise((resolve) => {
    child.on("error", (error) => fail(`cannot run ${node}: ${error.message}`));
    child.on("exit", (code, signal) => resolve(code ?? 128 + constants.signals[signal]));
  });
}

/** Runs one of the project's TypeScript files on the project's own Node. */
export async function launch(script, args, { needsBuild = false } = {}) {
  if (IS_CHECKOUT) installDependencies(ROOT);
  const node = findNode();
  const built = IS_CHECKOUT && needsBuild ? await runScript(node, "scripts/build.ts", []) : 0;
  process.exit(built || (await runScript(node, script, args, whereTyped())));
}
