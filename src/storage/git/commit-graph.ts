/**
 * Git's commit-graph can record which paths each commit changed. Without it, finding a page's last
 * commit means comparing whole folders for every later commit, which takes seconds in a large wiki.
 * A clone does not bring the graph along.
 */
import { logFault } from "../../core/log-line.ts";
import { takeTurnsByKey } from "../in-turn.ts";
import { runGit } from "./command.ts";
import { gitPaths } from "./layout.ts";
import { removeIfAbandoned } from "./lock.ts";

const WRITE = ["commit-graph", "write", "--reachable", "--changed-paths", "--max-new-filters=-1"];

const inTurn = takeTurnsByKey();

/** A failure is only logged, because history is still right without the graph. */
function write(dir: string, split: string): Promise<void> {
  return inTurn(dir, async () => {
    const locks = await gitPaths(dir, ["objects/info/commit-graphs/commit-graph-chain.lock"]);
    for (const lock of locks) removeIfAbandoned(lock);
    await runGit(dir, [...WRITE, split]);
  }).catch((error: unknown) => logFault("writing git's commit-graph", error));
}

/** Adds the commits that the graph lacks. */
export function extendCommitGraph(dir: string): Promise<void> {
  return write(dir, "--split");
}

/** Also adds the paths to a graph that has none, as `git gc` writes it. Known paths are reused. */
export function rewriteCommitGraph(dir: string): Promise<void> {
  return write(dir, "--split=replace");
}
