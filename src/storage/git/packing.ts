import { appendFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { logFault } from "../../core/log-line.ts";
import { startGit } from "./command.ts";
import { extendCommitGraph } from "./commit-graph.ts";
import type { Layout } from "./layout.ts";

const COMMITS_PER_PACK = 200;
const COMMITS_OVERDUE = 1500;
const QUIET_MS = 20_000;

const REPACK = ["repack", "-d", "-q", "--geometric=2", "--threads=1", "--window-memory=32m"];

/** Compresses new objects. Node may exit meanwhile, and git then finishes by itself. */
async function pack({ workTree }: Layout): Promise<void> {
  const { child, ended } = startGit(workTree, REPACK);
  for (const stream of child.stdio) stream?.destroy();
  child.unref();
  const fault = await ended;
  if (fault) throw fault;
  await extendCommitGraph(workTree);
}

/** Gives a function to call after each commit. Packing waits for a quiet moment while it can. */
export function schedulePacking(): (layout: Layout) => void {
  let timer: NodeJS.Timeout | undefined;
  return (layout) => {
    // The file grows by one byte for each commit, so its size is a count that survives a restart.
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
