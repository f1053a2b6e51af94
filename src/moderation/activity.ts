import { DAY, HOUR } from "../core/clock.ts";
import { readCounts, type HourCounts } from "../storage/counters.ts";
import type { Database } from "../storage/database.ts";

export type Period = "day" | "month";

/** One bar of a chart, or one row of a table: a count for each series. */
export interface Tally {
  label: string;
  counts: number[];
}

export interface Chart {
  series: string[];
  bars: Tally[];
}

export interface Activity {
  requests: Chart;
  /** By the series of `requests`. */
  byClient: Tally[];
  byRule: Tally[];
  edits: Chart;
  /** By the series of `edits`. */
  byReason: Tally[];
}

const VERDICTS = ["allow", "challenge", "block"];
const OUTCOMES = ["published", "held", "refused"];

interface Count {
  time: number;
  family: string;
  series: string;
  detail: string;
  count: number;
}

function flatten(hours: HourCounts[]): Count[] {
  return hours.flatMap(({ time, counts }) =>
    Object.entries(counts).map(([name, count]) => {
      const [family = "", series = "", ...detail] = name.split(":");
      return { time, family, series, detail: detail.join(":"), count };
    }),
  );
}

function totals(counts: Count[], series: string[]): number[] {
  return series.map((name) =>
    counts.reduce((sum, entry) => sum + (entry.series === name ? entry.count : 0), 0),
  );
}

export const totalOf = ({ counts }: Tally): number => counts.reduce((sum, count) => sum + count, 0);

function byDetail(counts: Count[], series: string[]): Tally[] {
  return [
    ...Map.groupBy(
      counts.filter(({ detail }) => detail),
      ({ detail }) => detail,
    ),
  ]
    .map(([label, group]) => ({ label, counts: totals(group, series) }))
    .sort((a, b) => totalOf(b) - totalOf(a));
}

/** The last 24 hours by hour, or the last 30 days by day, in UTC. */
export async function readActivity(db: Database, period: Period): Promise<Activity> {
  const [step, length, days] = period === "day" ? [HOUR, 24, 2] : [DAY, 30, 30];
  const first = (Math.floor(db.clock() / step) - length + 1) * step;
  const all = flatten(await readCounts(db, days)).filter(({ time }) => time >= first);
  const of = (family: string): Count[] => all.filter((count) => count.family === family);
  const barsOf = (counts: Count[], series: string[]): Tally[] =>
    Array.from({ length }, (_, index) => {
      const start = first + index * step;
      const stamp = new Date(start).toISOString();
      const within = counts.filter(({ time }) => time >= start && time < start + step);
      return {
        label: period === "day" ? stamp.slice(11, 16) : stamp.slice(0, 10),
        counts: totals(within, series),
      };
    });
  return {
    requests: {
      series: ["Allowed", "Challenged", "Blocked"],
      bars: barsOf(of("request"), VERDICTS),
    },
    byClient: byDetail(of("request"), VERDICTS),
    byRule: byDetail(of("rule"), VERDICTS),
    edits: { series: ["Published", "Held", "Refused"], bars: barsOf(of("edit"), OUTCOMES) },
    byReason: byDetail(of("edit"), OUTCOMES),
  };
}
