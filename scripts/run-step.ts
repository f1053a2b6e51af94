import { spawnSync } from "node:child_process";
import { PROJECT_ROOT } from "../netlify/local/built-site.ts";

/** Runs a Node script of the project or of a package, showing its output. True if it passed. */
export function runStep(script: string, args: string[] = []): boolean {
  const options = { cwd: PROJECT_ROOT, stdio: "inherit" } as const;
  return spawnSync(process.execPath, [script, ...args], options).status === 0;
}
