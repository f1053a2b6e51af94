/** This month's use of each free plan, worked out from the wiki's own counts. */
import { DAY, HOUR } from "../../core/clock.ts";
import { readCounts, sumCounts, type HourCounts } from "../../storage/counters.ts";
import type { Database } from "../../storage/database.ts";
import { COST_OF, FREE, type Cost } from "./prices.ts";

const PACE_DAYS = 7;

export interface PlanUse {
  plan: "Netlify" | "Upstash" | "GitHub";
  unit: string;
  used: number;
  allowed: number;
  /** By the month's end, at the pace of the last week. Null for GitHub, whose limits are hourly. */
  expected: number | null;
  /** Null if the plan lasts the month. */
  runsOutAt: number | null;
}

export interface Usage {
  plans: PlanUse[];
  /** The monthly plan that runs out first, or else comes nearest to it. */
  first: PlanUse;
  monthEnd: number;
}

/** Without deploys, which are too rare and too dear to make a pace of. */
function runningCost(hours: HourCounts[], measure: keyof Cost): number {
  const of = (thing: keyof typeof COST_OF, ...counts: string[]): number =>
    COST_OF[thing][measure] * sumCounts(hours, ...counts);
  return (
    hours.length * COST_OF.idleHour[measure] +
    of("allowed", "request:allow") +
    of("stopped", "request:block", "request:challenge") +
    of("edit", "edit:published", "edit:held") +
    of("refusedEdit", "edit:refused")
  );
}

/** The last week, or a younger wiki's whole life. Less than a day would make a pace of one burst. */
function recentHours(hours: HourCounts[]): HourCounts[] {
  const firstCounted = hours.findIndex(({ counts }) => Object.keys(counts).length > 0);
  const age = firstCounted < 0 ? 0 : hours.length - firstCounted;
  return hours.slice(-Math.min(Math.max(age, 24), PACE_DAYS * 24));
}

function busiestHour(month: HourCounts[]): PlanUse {
  const most = (measure: keyof Cost): number =>
    Math.max(...month.map((hour) => runningCost([hour], measure)));
  const [writes, requests] = [most("githubWrites"), most("githubRequests")];
  const nearer =
    writes / FREE.githubWritesAnHour >= requests / FREE.githubRequestsAnHour
      ? { unit: "writes in an hour", used: writes, allowed: FREE.githubWritesAnHour }
      : { unit: "requests in an hour", used: requests, allowed: FREE.githubRequestsAnHour };
  return { plan: "GitHub", ...nearer, expected: null, runsOutAt: null };
}

/** The month is the calendar's, in UTC. It costs a command for each of its days so far. */
export async function estimateUsage(db: Database): Promise<Usage> {
  const now = db.clock();
  const today = new Date(now);
  const [start, monthEnd] = [0, 1].map((ahead) =>
    Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + ahead),
  ) as [number, number];
  const days = await readCounts(db, Math.max(today.getUTCDate(), PACE_DAYS + 1));
  const hours = days.filter(({ time }) => time <= now);
  const [month, recent] = [hours.filter(({ time }) => time >= start), recentHours(hours)];

  function monthly(measure: "credits" | "redisCommands"): Omit<PlanUse, "plan" | "unit"> {
    const deploys = sumCounts(month, "deploy") * COST_OF.deploy[measure];
    const [used, allowed] = [runningCost(month, measure) + deploys, FREE[measure]];
    const pace = runningCost(recent, measure) / (recent.length * HOUR);
    const end = now + Math.max(allowed - used, 0) / pace;
    const expected = used + pace * (monthEnd - now);
    return { used, allowed, expected, runsOutAt: end < monthEnd ? end : null };
  }

  const netlify: PlanUse = { plan: "Netlify", unit: "credits", ...monthly("credits") };
  const upstash: PlanUse = { plan: "Upstash", unit: "commands", ...monthly("redisCommands") };
  const share = ({ expected, allowed }: PlanUse): number => (expected ?? 0) / allowed;
  const never = monthEnd + DAY;
  const order =
    (netlify.runsOutAt ?? never) - (upstash.runsOutAt ?? never) || share(upstash) - share(netlify);
  const first = order <= 0 ? netlify : upstash;
  return { plans: [netlify, upstash, busiestHour(month)], first, monthEnd };
}
