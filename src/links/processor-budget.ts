import { Budget } from "./budget.ts";

function processorTime(): number {
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/** Counts only the time in which this thread ran, so that a busy machine turns nobody away. */
export function processorBudget(): Budget {
  return new Budget({ clock: processorTime });
}
