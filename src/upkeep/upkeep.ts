import { allBlocks } from "../accounts/blocks.ts";
import { allProtections } from "../accounts/protection.ts";
import { DAY } from "../core/clock.ts";
import { logFault } from "../core/log-line.ts";
import { failureNotice } from "../core/notice.ts";
import { fireDueBuild } from "../editing/build-hook.ts";
import { catchUp } from "../editing/catch-up.ts";
import { learnKnownSites } from "../editing/learning/known-sites.ts";
import { learnFromWeekOldEdits } from "../editing/learning/week-old-edits.ts";
import { drainOutbox } from "../editing/queue/outbox.ts";
import { refreshSources } from "../editing/lists/sources.ts";
import { loadSettings } from "../storage/settings-store.ts";
import type { Backend } from "../storage/backend.ts";
import { expireLogs } from "../storage/logs.ts";
import { noteUpkeep } from "./checks/wiki-state.ts";
import { watch, watchDaily } from "./watch.ts";
import { followProposals } from "../editing/proposals/follow.ts";

async function runDaily(backend: Backend): Promise<void> {
  const { db } = backend;
  if (!(await db.redis.set(db.key("limit:daily-upkeep"), "1", { nx: true, px: DAY }))) return;
  // Listing blocks and protections drops the expired ones.
  await Promise.all([expireLogs(db), allBlocks(db), allProtections(db)]);
  await Promise.all([
    watchDaily(backend),
    loadSettings(backend).then((settings) => learnFromWeekOldEdits(backend, settings)),
  ]);
}

/** Runs every five minutes. One task's fault does not stop the others. */
export async function runUpkeep(backend: Backend): Promise<void> {
  const attempt = (task: string, work: () => Promise<unknown>): Promise<unknown> =>
    work().catch((error: unknown) => {
      logFault(task, error);
      backend.notify(failureNotice(task, `Upkeep failed at ${task}:`, error));
    });

  await attempt("catching up with git", () => catchUp(backend));
  const settings = loadSettings(backend);
  await Promise.all([
    attempt("publishing queued edits", () => drainOutbox(backend)),
    attempt("following pull requests", () => followProposals(backend)),
    attempt("refreshing sources", async () => refreshSources(backend, await settings)),
    attempt("calling the build hook", async () => fireDueBuild(backend, await settings)),
    attempt("learning the linked sites", async () => learnKnownSites(backend, await settings)),
    attempt("the daily tasks", () => runDaily(backend)),
    attempt("sending notices", () => watch(backend)),
    attempt("noting the upkeep", () => noteUpkeep(backend.db)),
  ]);
}
