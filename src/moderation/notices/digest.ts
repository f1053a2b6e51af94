/** Once a week: what was stopped, and what waits. */
import { counted } from "../../core/counted.ts";
import { DAY, HOUR } from "../../core/clock.ts";
import { readAllHeld } from "../../editing/queue/held-edits.ts";
import { outboxLength } from "../../editing/queue/outbox.ts";
import type { Backend } from "../../storage/backend.ts";
import { readCounts, sumCounts } from "../../storage/counters.ts";
import { raiseNotice } from "./deliver.ts";

const WEEK = 7 * DAY;
/** When the last digest was written, or when notices were set up. */
const LAST = "limit:last-digest";

export async function raiseDueDigest(backend: Backend): Promise<void> {
  const { db } = backend;
  const now = db.clock();
  const note = (): Promise<unknown> => db.redis.set(db.key(LAST), String(now), { px: 5 * WEEK });
  const last = await db.redis.get<string>(db.key(LAST));
  if (last === null) await note();
  if (last === null || now - Number(last) < WEEK - HOUR) return;

  const [days, held, queued] = await Promise.all([
    readCounts(db, 8),
    readAllHeld(db),
    outboxLength(db),
  ]);
  const week = days.filter(({ time }) => time > now - WEEK);
  const sum = (prefix: string): number => sumCounts(week, prefix);
  const text = [
    `This week: ${counted(sum("edit:published"), "edit")} published, ${sum("edit:held")} held and ${sum("edit:refused")} refused (${sum("edit:refused:spam")} as spam).`,
    `The gate blocked ${counted(sum("request:block"), "request")} and challenged ${sum("request:challenge")}.`,
    `Waiting now: ${counted(held.length, "edit")} for review${queued > 0 ? `, and ${queued} for the repository` : ""}.`,
  ].join(" ");
  await raiseNotice(backend, { topic: "digest", text, path: "/admin" });
  await note();
}
