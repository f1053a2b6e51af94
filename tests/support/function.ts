import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { builtSite } from "../../netlify/local/built-site.ts";

/** A new instance of one built function, in a process of its own. Call `ensureBuilt` first. */
export async function startFunction(name: string, variables: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "hedgerow-function-"));
  symlinkSync(join(builtSite().functions, name), join(folder, name));
  const child = fork(join(import.meta.dirname, "function-process.ts"), [folder], {
    env: { PATH: process.env.PATH, ...variables },
    // Netlify's functions have 1 GB, and Node sizes its heap by the machine.
    execArgv: ["--max-old-space-size=900", "--max-semi-space-size=16"],
    stdio: ["ignore", "ignore", process.env.HEDGEROW_TEST_OUTPUT ? "inherit" : "ignore", "ipc"],
    detached: true,
  });
  const exited = once(child, "exit");
  const failure = async () => {
    throw new Error(`The function ${name} ended with ${(await exited).join(" ")}.`);
  };
  const message = async () => (await Promise.race([once(child, "message"), failure()]))[0];
  const { url, loadMs } = await message();
  rmSync(folder, { recursive: true });
  return {
    url,
    /** How long importing it took. */
    loadMs,
    /** Waits for the work that it does after its replies, and gives `{ peakMegabytes }`. */
    idle() {
      child.send("idle");
      return message();
    },
    /** `kill -9` of the function and of the git processes that it started. */
    async kill() {
      if (child.exitCode === null && !child.signalCode) process.kill(-Number(child.pid), "SIGKILL");
      await exited;
    },
  };
}
