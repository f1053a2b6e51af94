import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { runGit } from "./command.ts";
import { rewriteCommitGraph } from "./commit-graph.ts";
import { readLayout } from "./layout.ts";
import { withIndexLock } from "./lock.ts";
import { Objects } from "./objects.ts";
import { finishInterrupted } from "./recovery.ts";

/** Lets a clone push to the checked-out branch, as it could to GitHub, unless the owner chose otherwise. */
async function allowPushes(dir: string): Promise<void> {
  const setting = "receive.denyCurrentBranch";
  const chosen = await runGit(dir, ["config", "--default", "", "--get", setting]);
  if (chosen.trim() === "") await runGit(dir, ["config", setting, "updateInstead"]);
}

/** Revisions and blobs have SHA-1 ids everywhere in the wiki, as they do on GitHub. */
async function requireSha1(dir: string): Promise<void> {
  const format = (await runGit(dir, ["rev-parse", "--show-object-format"])).trim();
  if (format === "sha1") return;
  throw new Error(
    `its object format is ${format}, and Hedgerow needs sha1. Copy its history into a new repository with "git fast-export --all" and "git fast-import".`,
  );
}

/**
 * Call this at every start. It makes a repository if there is none. Otherwise it tidies up after a
 * process that was killed, and prepares the history so that the first views are fast.
 */
export async function initRepository(folder: string): Promise<void> {
  const dir = resolve(folder);
  if (!existsSync(join(dir, ".git"))) {
    mkdirSync(dir, { recursive: true });
    await runGit(dir, [
      "init",
      "--quiet",
      "--initial-branch=main",
      "--object-format=sha1",
      "--template=",
    ]);
    return allowPushes(dir);
  }
  await requireSha1(dir);
  await allowPushes(dir);
  const layout = await readLayout(dir);
  await withIndexLock(layout, () => finishInterrupted({ layout, objects: new Objects(dir) }));
  await rewriteCommitGraph(dir);
}
