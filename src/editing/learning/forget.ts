import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { inBatches } from "../../storage/stored-keys.ts";
import { changeState } from "./change-state.ts";
import { learnKnownSites } from "./known-sites.ts";
import { readRecords, RECORDS_AT_ONCE } from "./published-edits.ts";
import { LEARNED } from "./stored-state.ts";

/**
 * Drops the model, its tally and every lesson that still waits. The records stay, because they say
 * which links nobody has vouched for. The other sites that the pages link to are then read afresh.
 */
export async function forgetLearning(backend: Backend, settings: Settings): Promise<void> {
  const { db } = backend;
  // First, since a key that is damaged beyond reading would stop the next step.
  await db.redis.del(db.key(LEARNED));
  const waiting = (await readRecords(db)).filter(({ lesson }) => lesson).map(({ id }) => id);
  for (const ids of inBatches(waiting, RECORDS_AT_ONCE)) {
    await changeState(db, async () => {
      const edits = (await readRecords(db)).filter(({ id }) => ids.includes(id));
      return { put: edits.map((edit) => ({ ...edit, lesson: null })) };
    });
  }
  backend.later(learnKnownSites(backend, settings));
}
