import { appendFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { logFault } from "../../core/log-line.ts";
import { startGit } from "./command.ts";
import type { Layout } from "./layout.ts";
import { removeIfAbandoned } from "./lock.ts";

export const COMMITS_PER_PACK = 200;
const COMMITS_OVERDUE = 1500;
const QUIET_MS = 20_000;

const STEPS = [
  ["repack", "-d", "-q", "--geometric=2", "--threads=1", "--window-memory=32m"],
  ["commit-graph", "write", "--reachable", "--split", "--changed-paths", "--no-progress"],
];

/** Compresses new objects, and indexes which paths each commit changed. Keeps no process alive. */
async function pack(layout: Layout): Promise<void> {
  removeIfAbandoned(join(layout.objects, "info/commit-graphs/commit-graph-chain.lock"));
  for (const step of STEPS) {
    const { child, ended } = startGit(layout.workTree, step);
    for (const stream of child.stdio) stream?.destroy();
    child.unref();
    const fault = await ended;
    if (fault) throw fault;
  }
}

/** Gives a function to call after each commit. Packing waits for a quiet moment while it can. */
export function schedulePacking(): (layout: Layout) => void {
  let timer: NodeJS.Timeout | undefined;
  return (layout) => {
    // A byte for each commit: the count outlives the process and needs no parsing.
    const tally = join(layout.scratch, "unpacked");
    appendFileSync(tally, ".");
    const commits = statSync(tally).size;
    if (commits < COMMITS_PER_PACK) return;
    const start = (): void => {
      rmSync(tally, { force: true });
      pack(layout).catch((error: unknown) => logFault("packing the repository", error));
    };
    clearTimeout(timer);
    timer = setTimeout(start, commits < COMMITS_OVERDUE ? QUIET_MS : 0).unref();
  };
}
