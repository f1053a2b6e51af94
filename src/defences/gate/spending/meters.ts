import { DAY, MINUTE } from "../../../core/clock.ts";
import type { Policy } from "../policy.ts";
import type { Meter } from "../state/meters.ts";

type MeterName = "calls" | "entrances" | "missing" | "accounts" | "bytes";

const MEGABYTE = 1e6;

export function meterOf({ budgets }: Policy, name: MeterName): Meter {
  const span = budgets.minutes * MINUTE;
  const rows: Record<MeterName, [limit: number, ownLimit: number, spanMs: number]> = {
    calls: [budgets.calls, budgets.callsPerAddress, span],
    entrances: [Infinity, budgets.callsPerAddress, span],
    missing: [budgets.missing, budgets.missing, span],
    accounts: [budgets.newAccountPages, budgets.pagesPerNewAccount, span],
    bytes: [budgets.megabytes * MEGABYTE, budgets.megabytesPerAddress * MEGABYTE, DAY],
  };
  const [limit, ownLimit, spanMs] = rows[name];
  return { name, limit, ownLimit, spanMs };
}
