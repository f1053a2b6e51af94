import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";

/** The environment of a user's shell: no variable of Hedgerow, npm or the test runner. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const foreign = /^(HEDGEROW_|UPSTASH_|VITEST|NODE_ENV$|INIT_CWD$|npm_(?!config_))/;
  const kept = Object.entries(process.env).filter(([name]) => !foreign.test(name));
  const path = process.env.PATH.split(":").filter((folder) => !folder.includes("node_modules"));
  return { ...Object.fromEntries(kept), PATH: path.join(":") };
}

/** Runs a command that serves the wiki, until it says where. `closed` waits for its children too. */
export async function startServing(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { env: userEnvironment(), ...options });
  const closed = once(child, "close");
  let output = "";
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => (output += chunk).includes("Ctrl-C") && resolve(null));
    }
    void closed.then(() => reject(new Error(`${command} ended:\n${output}`)));
  });
  return { child, closed, url: /running at (\S+)/.exec(output)[1], output: () => output };
}
