/** The part of upkeep that looks for trouble and tells the moderators. */
import { DAY } from "../core/clock.ts";
import { channelsOf, raiseNotice, sendDueNotices } from "../moderation/notices/deliver.ts";
import { raiseDueDigest } from "../moderation/notices/digest.ts";
import { raiseFlood } from "../moderation/notices/floods.ts";
import { tellRedisDown } from "../moderation/notices/redis-down.ts";
import { raiseUsageNotices } from "../moderation/usage/warnings.ts";
import type { Backend } from "../storage/backend.ts";
import { diagnose } from "./diagnosis.ts";

/** Their warnings get worse with time: a token nears its end, or a list goes out of date. */
const WORSENING = ["Commits", "List sources"];

export async function watch(backend: Backend, noticesMayWait = true): Promise<void> {
  if (channelsOf(backend).length === 0) return;
  let isFlooded: boolean;
  try {
    // Twice, so that one dropped request wakes nobody.
    isFlooded = await raiseFlood(backend).catch(() => raiseFlood(backend));
  } catch (error) {
    return tellRedisDown(backend, error);
  }
  // A flood can spend a month's allowance before the daily look.
  if (isFlooded) await raiseUsageNotices(backend);
  if (noticesMayWait) await sendDueNotices(backend);
}

export async function watchDaily(backend: Backend): Promise<void> {
  if (channelsOf(backend).length === 0) return;
  for (const { name, state, detail } of await diagnose(backend, { onHost: false })) {
    if (state === "ok" || (state === "warning" && !WORSENING.includes(name))) continue;
    await raiseNotice(backend, {
      topic: `check:${name}`,
      text: `The daily check "${name}" ${state === "failed" ? "fails" : "has a warning"}:`,
      quote: detail,
      path: "/admin/services",
      quietMs: 3 * DAY,
    });
  }
  await raiseUsageNotices(backend);
  await raiseDueDigest(backend);
}
