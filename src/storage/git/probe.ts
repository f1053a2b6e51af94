import { existsSync } from "node:fs";
import { isOnBranch, readLayout } from "./layout.ts";
import { withIndexLock } from "./lock.ts";
import { branchLocks } from "./recovery.ts";

/** Taking the index lock writes a file, so a full or read-only disk shows too. */
export async function takesWrites(dir: string): Promise<boolean> {
  const layout = await readLayout(dir);
  return withIndexLock(
    layout,
    async () => isOnBranch(layout) && !(await branchLocks(layout)).some((lock) => existsSync(lock)),
  );
}
