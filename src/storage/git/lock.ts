import { existsSync, linkSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { StoreUnavailable } from "../content-store.ts";
import type { Layout } from "./layout.ts";

const WAIT_MS = 8000;
const POLL_MS = 8;
/** Git holds its locks for moments, except while `git commit` waits for a message. */
const ABANDONED_MS = 60_000;
const ABANDONED_BEFORE_START_MS = 2000;

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Hedgerow's lock files hold a process id. Git's do not, so they are judged by their age. */
function isAbandoned(lock: string): boolean {
  const made = statSync(lock).mtimeMs;
  const owner = /^hedgerow (\d+)$/.exec(readFileSync(lock).toString("latin1", 0, 32))?.[1];
  if (owner && !isRunning(Number(owner))) return true;
  // After a restart, as in a container, the owner's id may well belong to another process.
  const patience = made < performance.timeOrigin ? ABANDONED_BEFORE_START_MS : ABANDONED_MS;
  return Date.now() - made > patience;
}

export function removeIfAbandoned(lock: string): void {
  try {
    if (isAbandoned(lock)) rmSync(lock);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

/** The lock is a hard link to a finished file, so a kill cannot leave it without a process id. */
function tryLock(layout: Layout, lock: string): boolean {
  const claim = join(layout.scratch, `claim-${crypto.randomUUID()}`);
  writeFileSync(claim, `hedgerow ${process.pid}`);
  try {
    linkSync(claim, lock);
    return true;
  } catch (error) {
    if (codeOf(error) !== "EEXIST") throw error;
    return false;
  } finally {
    rmSync(claim, { force: true });
  }
}

/**
 * Runs a job under git's own index lock. That keeps out other Hedgerow processes, and also a
 * person's `git commit`, which would undo an edit that is on the branch but not yet in the index.
 */
export async function withIndexLock<T>(layout: Layout, job: () => Promise<T>): Promise<T> {
  const lock = `${layout.index}.lock`;
  // A process that waits for the lock leaves this file. We then pause so that it gets its turn.
  const wanted = join(layout.scratch, "lock-wanted");
  if (existsSync(wanted)) await sleep(POLL_MS + 2);
  const deadline = Date.now() + WAIT_MS;
  while (!tryLock(layout, lock)) {
    if (Date.now() > deadline) throw new StoreUnavailable(`Another git process holds ${lock}.`);
    removeIfAbandoned(lock);
    writeFileSync(wanted, "");
    await sleep(POLL_MS);
  }
  try {
    rmSync(wanted, { force: true });
    return await job();
  } finally {
    rmSync(lock, { force: true });
  }
}
