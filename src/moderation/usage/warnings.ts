/** Puts the use of the free plans into words, and tells the moderators at 80%. */
import type { Backend } from "../../storage/backend.ts";
import { raiseNotice } from "../notices/deliver.ts";
import { estimateUsage, type PlanUse, type Usage } from "./estimate.ts";

const WARNING_SHARE = 0.8;

const PAST_THE_LIMIT = {
  Netlify: "At 100% Netlify pauses the site.",
  Upstash: "At 100% pages can be read but not saved.",
  GitHub: "At 100% edits wait in a queue until the hour is over.",
};

export function percentOf(amount: number, { allowed }: PlanUse): string {
  return `${Math.floor((100 * amount) / allowed)}%`;
}

function dayOf(time: number): string {
  return new Date(time).toLocaleDateString("en-GB", {
    day: "numeric",
    month: "long",
    timeZone: "UTC",
  });
}

export function describeOutlook({ first }: Usage): string {
  const { plan, used, allowed, expected, runsOutAt } = first;
  if (used >= allowed) return `${plan}'s free plan has run out, by this estimate.`;
  if (runsOutAt !== null)
    return `At the last week's pace, ${plan} runs out first, on ${dayOf(runsOutAt)}.`;
  return `At the last week's pace, no plan runs out this month. ${plan} would be first, and ends the month at ${percentOf(expected ?? used, first)}.`;
}

export function warningsOf({ plans }: Usage): { plan: string; text: string }[] {
  return plans
    .filter(({ used, allowed }) => used >= WARNING_SHARE * allowed)
    .map((use) => {
      const { plan, unit, used, allowed, runsOutAt } = use;
      const end = runsOutAt && used < allowed ? ` They run out on ${dayOf(runsOutAt)}.` : "";
      const text = `The wiki has used about ${percentOf(used, use)} of ${plan}'s ${allowed.toLocaleString("en")} free ${unit} this month.`;
      return { plan, text: `${text}${end} ${PAST_THE_LIMIT[plan]}` };
    });
}

/** At most once a month for each plan. */
export async function raiseUsageNotices(backend: Backend): Promise<void> {
  const usage = await estimateUsage(backend.db);
  const quietMs = Math.max(Math.ceil(usage.monthEnd - backend.db.clock()), 1);
  for (const { plan, text } of warningsOf(usage)) {
    await raiseNotice(backend, {
      topic: `usage:${plan.toLowerCase()}`,
      text,
      path: "/admin",
      quietMs,
    });
  }
}
