import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../../core/clock.ts";
import { isObjectId } from "../blob-id.ts";

type Head = string | null;

export interface Branch {
  read(): Promise<Head>;
  /** Whether `head` is an earlier state of the branch than `commit`. */
  precedes(head: Head, commit: string): Promise<boolean>;
}

/** Under the seven seconds that the webhook waits. */
const PATIENCE_MS = 5 * SECOND;
const FIRST_WAIT_MS = 250;
const OWN_WRITE_MS = 15 * SECOND;

/**
 * For a moment after a write, GitHub may show the branch as it was before. That looks just like a
 * force-push, so an older head is believed only once it has lasted.
 */
export class LateReads {
  readonly #branch: Branch;
  #written: { revision: string; time: number } | undefined;
  /** The last step back that lasted, so that it is waited for only once. */
  #rewind: { head: Head; from: string[] } | undefined;

  constructor(branch: Branch) {
    this.#branch = branch;
  }

  noteWrite(revision: string): void {
    this.#written = { revision, time: performance.now() };
    this.#rewind = undefined;
  }

  /** No older than `known`, or than this process's last write, unless the branch was taken back. */
  async head(known?: Head): Promise<Head> {
    const written = this.#written;
    const own = written && performance.now() - written.time < OWN_WRITE_MS && written.revision;
    const commits = [...new Set([own || "", known ?? ""])].filter(isObjectId);
    const { head, isLate } = await this.#readUntilTimely(async (shown) => {
      const rewound = this.#rewind?.head === shown ? this.#rewind.from : [];
      for (const commit of commits) {
        if (commit === shown || rewound.includes(commit)) continue;
        if (await this.#branch.precedes(shown, commit)) return true;
      }
      return false;
    });
    if (isLate) this.#rewind = { head, from: commits };
    return head;
  }

  /** For when a declined write has shown that the branch is no longer at `stale`. */
  async headAfter(stale: Head): Promise<Head> {
    return (await this.#readUntilTimely((shown) => Promise.resolve(shown === stale))).head;
  }

  async #readUntilTimely(
    looksLate: (head: Head) => Promise<boolean>,
  ): Promise<{ head: Head; isLate: boolean }> {
    const deadline = performance.now() + PATIENCE_MS;
    let head = await this.#branch.read();
    let isLate = await looksLate(head);
    for (let wait = FIRST_WAIT_MS; isLate && performance.now() < deadline; wait *= 1.5) {
      await sleep(Math.min(wait, deadline - performance.now()));
      const shown = await this.#branch.read();
      if (shown !== head) [head, isLate] = [shown, await looksLate(shown)];
    }
    return { head, isLate };
  }
}
