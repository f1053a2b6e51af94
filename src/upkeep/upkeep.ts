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
import { remoteSources } from "../editing/lists/versions.ts";
import { loadSettings } from "../storage/settings-store.ts";
import type { Backend } from "../storage/backend.ts";
import { expireLogs } from "../storage/logs.ts";
import { atRest } from "./at-rest.ts";
import { noteUpkeep } from "./checks/wiki-state.ts";
import { watch, watchDaily } from "./watch.ts";
import { followProposals } from "../editing/proposals/follow.ts";

async function runDaily(backend: Backend): Promise<void> {
  const { db } = backend;
  if (!(await db.redis.set(db.key("limit:daily-upkeep"), "1", { nx: true, px: DAY }))) return;
  // Listing blocks and protections drops the expired ones.
  await Promise.all([expireLogs(db), allBlocks(db), allProtections(db)]);
  const settings = loadSettings(backend);
  await Promise.all([
    watchDaily(backend),
    settings.then((loaded) => learnFromWeekOldEdits(backend, loaded)),
    // This forgets the copy of a last source that was taken out of the settings.
    settings.then(
      async (loaded) => remoteSources(loaded).length === 0 && refreshSources(backend, loaded),
    ),
  ]);
}

/** Runs every 15 minutes. One task's fault does not stop the others. */
export async function runUpkeep(backend: Backend, deployId?: string): Promise<void> {
  const attempt = (task: string, work: () => Promise<unknown>): Promise<unknown> =>
    work().catch((error: unknown) => {
      logFault(task, error);
      backend.notify(failureNotice(task, `Upkeep failed at ${task}:`, error));
    });

  // A fault here is met again below, by the task that it concerns.
  const resting = await atRest(backend).catch(() => null);
  if (!resting) await attempt("catching up with git", () => catchUp(backend));
  const settings = resting ? Promise.resolve(resting.settings) : loadSettings(backend);
  const hasSources = !resting || remoteSources(resting.settings).length > 0;
  const tasks = [
    attempt("learning the linked sites", async () =>
      learnKnownSites(backend, await settings, resting?.head),
    ),
    attempt("the daily tasks", () => runDaily(backend)),
    attempt("sending notices", () => watch(backend, !resting)),
    attempt("noting the upkeep", () => noteUpkeep(backend.db, deployId)),
  ];
  if (hasSources)
    tasks.push(attempt("refreshing sources", async () => refreshSources(backend, await settings)));
  if (!resting) {
    tasks.push(
      attempt("publishing queued edits", () => drainOutbox(backend)),
      attempt("following pull requests", () => followProposals(backend)),
      attempt("calling the build hook", async () => fireDueBuild(backend, await settings)),
    );
  }
  await Promise.all(tasks);
}
