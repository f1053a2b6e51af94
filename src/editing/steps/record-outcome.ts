import { logRefusalEarly } from "../../core/log-line.ts";
import type { Visit } from "../../accounts/visit.ts";
import { addCounts } from "../../storage/counters.ts";
import { appendLog } from "../../storage/logs.ts";
import type { Action } from "../draft.ts";
import { countRefusal } from "./flood-alarm.ts";
import type { Outcome } from "../outcome.ts";
import type { Write } from "../write.ts";

const ADMIN_ACTIONS: Action[] = ["delete", "rollback", "clean-up", "list", "settings"];

/** Logs and counts after the reply. Publishing and holding count themselves. */
export function recordOutcome({ backend, editor }: Visit, write: Write, outcome: Outcome): void {
  const { db } = backend;
  if (outcome.status === "refused") {
    logRefusalEarly(outcome, { action: write.action, editor: editor.name, title: write.title });
    if (outcome.code !== "unavailable") {
      countRefusal(backend);
      backend.later(addCounts(db, { [`edit:refused:${outcome.code}`]: 1 }));
    }
  }
  if (outcome.status === "queued") backend.later(addCounts(db, { "edit:queued": 1 }));
  if (outcome.status === "saved" && (write.approves || ADMIN_ACTIONS.includes(write.action))) {
    backend.later(
      appendLog(db, "admin", {
        action: write.approves ? "approve" : write.action,
        editor: editor.name,
        page: write.title,
        details: { revision: outcome.revision, summary: write.summary },
      }),
    );
  }
}
