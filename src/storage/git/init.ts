import { existsSync, mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { runGit } from "./command.ts";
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

/** Call at every start: makes an empty repository, or tidies up after a process that was killed. */
export async function initRepository(folder: string): Promise<void> {
  const dir = resolve(folder);
  if (!existsSync(join(dir, ".git"))) {
    mkdirSync(dir, { recursive: true });
    await runGit(dir, ["init", "--quiet", "--initial-branch=main", "--template="]);
    return allowPushes(dir);
  }
  await allowPushes(dir);
  const layout = await readLayout(dir);
  await withIndexLock(layout, () => finishInterrupted({ layout, objects: new Objects(dir) }));
}
