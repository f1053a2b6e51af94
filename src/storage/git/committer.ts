import { logFault } from "../../core/log-line.ts";
import { StoreUnavailable, type CommitResult, type NewCommit } from "../content-store.ts";
import { takeTurns } from "../in-turn.ts";
import { changesOf, checkedCommit } from "../new-commit.ts";
import { isOnBranch, readLayout, type Layout, type Repository } from "./layout.ts";
import { removeIfAbandoned, withIndexLock } from "./lock.ts";
import type { Objects } from "./objects.ts";
import { schedulePacking } from "./packing.ts";
import { endingIn, openPipe } from "./pipe.ts";
import { branchLocks, clearUnfinished, finishInterrupted, noteUnfinished } from "./recovery.ts";
import { checkOut } from "./work-tree.ts";
import { writeCommit } from "./write-commit.ts";

const ATTEMPTS = 5;
const NO_COMMIT = "0".repeat(40);

/** A commit has three steps: git stores it, the branch moves to it, and the work tree follows. */
export function openCommitter(
  dir: string,
  objects: Objects,
): (commit: NewCommit) => Promise<CommitResult> {
  const updateRef = openPipe(dir, ["update-ref", "--stdin"], endingIn("commit: ok\n"));
  const inTurn = takeTurns();
  const packWhenDue = schedulePacking();
  let layout: Layout | undefined;

  /** Moves the branch only if it is still at `parent`. A push can move it despite our index lock. */
  async function moveBranch(revision: string, parent: string | null): Promise<boolean> {
    try {
      await updateRef(`start\nupdate HEAD ${revision} ${parent ?? NO_COMMIT}\ncommit\n`);
      return true;
    } catch {
      return (await objects.head()) === revision;
    }
  }

  async function commitLocked(repository: Repository, commit: NewCommit): Promise<CommitResult> {
    // A commit on no branch would be left behind at the next checkout.
    if (!isOnBranch(repository.layout)) {
      throw new StoreUnavailable(`No branch is checked out in ${dir}. Switch back to the wiki's.`);
    }
    await finishInterrupted(repository);
    for (let attempt = 0; attempt < ATTEMPTS; attempt += 1) {
      const parent = await objects.head();
      const revision = await writeCommit(repository, parent, commit);
      if (!revision) return { status: "stale" };
      noteUnfinished(repository.layout, revision);
      if (await moveBranch(revision, parent)) {
        const changes = changesOf(commit.writes);
        // The edit is safe in git by now, whatever becomes of the work tree.
        await checkOut(repository, revision, changes).catch((error: unknown) =>
          logFault("updating the work tree", error),
        );
        clearUnfinished(repository.layout);
        packWhenDue(repository.layout);
        return { status: "committed", revision, parent, changes };
      }
      clearUnfinished(repository.layout);
      for (const lock of await branchLocks(repository.layout)) removeIfAbandoned(lock);
    }
    throw new StoreUnavailable("Git could not move the branch: another process holds it.");
  }

  return async (unchecked) => {
    const commit = checkedCommit(unchecked);
    try {
      return await inTurn(async () => {
        layout ??= await readLayout(dir);
        const repository = { layout, objects };
        return withIndexLock(layout, () => commitLocked(repository, commit));
      });
    } catch (error) {
      // A full or read-only disk is an outage like any other: the edit can wait in the queue.
      if (error instanceof Error && "syscall" in error) throw new StoreUnavailable(error.message);
      throw error;
    }
  };
}
