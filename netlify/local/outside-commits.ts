import { setTimeout as sleep } from "node:timers/promises";
import { logFault } from "../../src/core/log-line.ts";

export interface CommitWatch {
  /** The head of the repository. */
  head(): Promise<string | null>;
  /** The head that the wiki's caches have reached. */
  knownHead(): Promise<string | null>;
  catchUp(): Promise<void>;
}

const POLL_MS = 300;
/** A save moves the head a moment before it tells the caches. */
const GRACE_MS = 150;
const RETRY_MS = 5000;

/** Stands in for GitHub's webhook: commits that the wiki did not make are brought in. */
export async function watchCommits(watch: CommitWatch, signal: AbortSignal): Promise<void> {
  let settled: string | null = null;

  async function check(): Promise<void> {
    const head = await watch.head();
    if (head === settled) return;
    await sleep(GRACE_MS, undefined, { signal });
    if ((await watch.knownHead()) !== head && (await watch.head()) === head) await watch.catchUp();
    if ((await watch.knownHead()) === head) settled = head;
    else if ((await watch.head()) === head) await sleep(RETRY_MS, undefined, { signal });
  }

  while (!signal.aborted) {
    let pause = POLL_MS;
    await check().catch((error: unknown) => {
      if (!signal.aborted) logFault("watching for commits", error);
      pause = RETRY_MS;
    });
    await sleep(pause, undefined, { signal }).catch(() => undefined);
  }
}
