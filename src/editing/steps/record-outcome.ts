import { rememberAddress } from "../../accounts/autoblock.ts";
import { logRefusalEarly } from "../../core/log-line.ts";
import type { Visit } from "../../accounts/visit.ts";
import { addCounts } from "../../storage/counters.ts";
import { appendLog } from "../../storage/logs.ts";
import type { Action } from "../draft.ts";
import { countRefusal } from "./flood-alarm.ts";
import type { Outcome } from "../outcome.ts";
import type { Write } from "../write.ts";

const ADMIN_ACTIONS: Action[] = [
  "delete",
  "rollback",
  "clean-up",
  "remove-links",
  "list",
  "settings",
];

/** Logs and counts after the reply. Publishing and holding count themselves. */
export function recordOutcome(visit: Visit, write: Write, outcome: Outcome): void {
  const { backend, editor } = visit;
  const { db } = backend;
  // Spam that a list refused is in the logs, and can earn a block too.
  const mayEarnBlock = outcome.status !== "refused" || outcome.code.startsWith("spam-");
  if (editor.kind === "account" && mayEarnBlock) backend.later(rememberAddress(visit));
  if (outcome.status === "refused") {
    logRefusalEarly(outcome, { action: write.action, editor: editor.name, title: write.title });
    if (outcome.code !== "unavailable") {
      countRefusal(backend);
      backend.later(addCounts(db, { [`edit:refused:${outcome.code}`]: 1 }));
    }
  }
  if (outcome.status === "queued") backend.later(addCounts(db, { "edit:queued": 1 }));
  const isDone = outcome.status === "saved" || outcome.status === "proposed";
  if (isDone && (write.approves || ADMIN_ACTIONS.includes(write.action))) {
    backend.later(
      appendLog(db, "admin", {
        action: write.approves ? "approve" : write.action,
        editor: editor.name,
        page: write.title,
        details: {
          ...(outcome.status === "saved" ? { revision: outcome.revision } : { url: outcome.url }),
          summary: write.summary,
        },
      }),
    );
  }
}
