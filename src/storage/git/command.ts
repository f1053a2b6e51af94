import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { join } from "node:path";
import { StoreUnavailable } from "../content-store.ts";

// These outrank the repository's own configuration, which could otherwise run programs, treat two
// titles as one file, or turn off what makes history fast.
const OVERRIDES = [
  "core.hooksPath=/dev/null",
  "core.fsmonitor=false",
  "core.ignoreCase=false",
  "core.commitGraph=true",
  "commitGraph.readChangedPaths=true",
  "core.filesRefLockTimeout=1000",
];

export interface GitOptions {
  input?: string | Uint8Array;
  env?: Record<string, string>;
  /** Configuration for this command alone, each as `name=value`. */
  settings?: string[];
}

/** Git gets none of the user's global configuration, `GIT_*` variables or secrets. */
function environment(dir: string): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    SYSTEMROOT: process.env.SYSTEMROOT,
    LC_ALL: "C",
    // Without these, git could pick a repository in a parent folder.
    GIT_DIR: join(dir, ".git"),
    GIT_WORK_TREE: dir,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_LITERAL_PATHSPECS: "1",
    GIT_NO_REPLACE_OBJECTS: "1",
    GIT_COMMITTER_NAME: "Hedgerow",
    GIT_COMMITTER_EMAIL: "wiki@hedgerow.invalid",
  };
}

export interface GitProcess {
  child: ChildProcessWithoutNullStreams;
  /** Settles when git has ended: null after success, else the fault in git's words. */
  ended: Promise<StoreUnavailable | null>;
}

export function startGit(dir: string, args: string[], options: GitOptions = {}): GitProcess {
  const settings = [...OVERRIDES, ...(options.settings ?? [])].flatMap((one) => ["-c", one]);
  const child = spawn("git", [...settings, ...args], {
    cwd: dir,
    env: { ...environment(dir), ...options.env },
  });
  let complaint = "";
  child.stderr.on("data", (chunk: Buffer) => (complaint = (complaint + String(chunk)).slice(-500)));
  // A broken pipe only says that git ended; `ended` says why.
  child.stdin.on("error", () => undefined);
  const fault = (reason: string): StoreUnavailable =>
    new StoreUnavailable(`git ${args[0]} failed: ${reason.trim()}`);
  const ended = new Promise<StoreUnavailable | null>((resolve) => {
    child.on("error", (error) => resolve(fault(error.message)));
    child.on("close", (code) => resolve(code === 0 ? null : fault(complaint)));
  });
  return { child, ended };
}

export async function runGit(
  dir: string,
  args: string[],
  options: GitOptions = {},
): Promise<string> {
  const { child, ended } = startGit(dir, args, options);
  const chunks: Buffer[] = [];
  child.stdout.on("data", (chunk: Buffer) => chunks.push(chunk));
  child.stdin.end(options.input);
  const fault = await ended;
  if (fault) throw fault;
  return Buffer.concat(chunks).toString();
}
