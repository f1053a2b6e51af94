import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runGit } from "./command.ts";
import { gitPaths, type Layout } from "./layout.ts";
import { checkOut } from "./work-tree.ts";
import type { Repository } from "./write-objects.ts";

function notePath(layout: Layout): string {
  return join(layout.scratch, "unfinished");
}

/** Noted before the branch moves, and cleared once the work tree has followed. */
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

/** Under the index lock: completes or drops the commit of a process that was killed. */
export async function finishInterrupted(repository: Repository): Promise<void> {
  const { layout, objects } = repository;
  if (!existsSync(notePath(layout))) return;
  for (const lock of await branchLocks(layout)) rmSync(lock, { force: true });
  const commit = await objects.commit(readFileSync(notePath(layout), "latin1"));
  if (commit && commit.info.revision === (await objects.head())) {
    await checkOut(repository, commit.tree, await objects.changesIn(commit));
  }
  for (const name of readdirSync(layout.scratch)) {
    if (name.startsWith("draft-")) rmSync(join(layout.scratch, name), { force: true });
  }
  clearUnfinished(layout);
}
