import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { LOOPBACK } from "../listen.ts";
import { READY_PREFIX, type EdgeReady } from "./protocol.ts";

export interface DenoProcess extends EdgeReady {
  pid: number | undefined;
  /** Resolves with the exit code or signal. */
  ended: Promise<string>;
  stop(): Promise<void>;
}

// Without the last, Deno aborts a request's signal once it is answered, and warns of that.
const FLAGS = [
  "--no-config",
  "--no-lock",
  "--no-remote",
  "--no-prompt",
  "--unstable-no-legacy-abort",
];

/** The package's own way to its binary, which also works where install scripts did not run. */
function denoPath(): string {
  const api = createRequire(import.meta.url)("deno/install_api.cjs") as { runInstall(): string };
  return api.runInstall();
}

export function startDeno(
  script: string,
  variables: Record<string, string>,
  online: boolean,
): Promise<DenoProcess> {
  const network = online ? "--allow-net" : `--allow-net=${LOOPBACK},localhost`;
  const child = spawn(denoPath(), ["run", ...FLAGS, "--allow-env", network, script], {
    stdio: ["pipe", "pipe", "inherit"],
    env: {
      ...process.env,
      ...variables,
      DENO_NO_UPDATE_CHECK: "1",
      DENO_REGION: "local",
      NO_PROXY: [process.env.NO_PROXY, LOOPBACK, "localhost"].filter(Boolean).join(","),
    },
  });
  const ended = new Promise<string>((resolve) => {
    child.on("error", (error) => resolve(error.message));
    child.on("exit", (code, signal) => resolve(signal ?? `exit code ${code}`));
  });

  async function stop(): Promise<void> {
    child.kill("SIGKILL");
    await ended;
  }

  return new Promise((resolve, reject) => {
    createInterface(child.stdout).on("line", (line) => {
      if (!line.startsWith(READY_PREFIX)) return console.log(line);
      const ready = JSON.parse(line.slice(READY_PREFIX.length)) as EdgeReady;
      resolve({ ...ready, pid: child.pid, ended, stop });
    });
    void ended.then((how) => reject(new Error(`The edge function did not start (${how}).`)));
  });
}
