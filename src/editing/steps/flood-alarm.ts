/** Notices a flood of saves within seconds. It counts in memory, so a flood costs no command. */
import { MINUTE } from "../../core/clock.ts";
import { floodNotice } from "../../core/notice.ts";
import type { Backend } from "../../storage/backend.ts";
import type { Database } from "../../storage/database.ts";

const REFUSALS_IN_A_FLOOD = 30;

const minutes = new WeakMap<Database, { start: number; refusals: number }>();

export function countRefusal(backend: Backend): void {
  const { db } = backend;
  const known = minutes.get(db);
  const minute =
    known && db.clock() - known.start < MINUTE ? known : { start: db.clock(), refusals: 0 };
  minutes.set(db, minute);
  if (++minute.refusals === REFUSALS_IN_A_FLOOD)
    backend.notify(floodNotice(`${REFUSALS_IN_A_FLOOD} refused edits within a minute`));
}
