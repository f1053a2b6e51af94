import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runGit } from "./command.ts";
import { gitPaths, type Layout, type Repository } from "./layout.ts";
import { checkOut } from "./work-tree.ts";

function notePath(layout: Layout): string {
  return join(layout.scratch, "unfinished");
}

/**
 * Records a commit before the branch moves to it. The note is removed once the work tree and index
 * have followed, so a note that is still there means that the process was killed in between.
 */
export function noteUnfinished(layout: Layout, revision: string): void {
  writeFileSync(notePath(layout), revision);
}

export function clearUnfinished(layout: Layout): void {
  rmSync(notePath(layout), { force: true });
}

/** The lock files that git takes to move the branch. */
export async function branchLocks({ workTree }: Layout): Promise<string[]> {
  const branch = await runGit(workTree, ["symbolic-ref", "HEAD"]).catch(() => "HEAD");
  return gitPaths(workTree, ["HEAD.lock", `${branch.trim()}.lock`]);
}

/** Completes or drops the commit of a process that was killed. The caller holds the index lock. */
export async function finishInterrupted(repository: Repository): Promise<void> {
  const { layout, objects } = repository;
  if (!existsSync(notePath(layout))) return;
  for (const lock of await branchLocks(layout)) rmSync(lock, { force: true });
  const commit = await objects.commit(readFileSync(notePath(layout), "latin1"));
  if (commit && commit.info.revision === (await objects.head())) {
    await checkOut(repository, commit.info.revision, await objects.changesIn(commit));
  }
  for (const name of readdirSync(layout.scratch)) {
    if (name.startsWith("draft-")) rmSync(join(layout.scratch, name), { force: true });
  }
  clearUnfinished(layout);
}
