import { Budget } from "./budget.ts";

function processorTime(): number {
  // Node 20 can only tell the time of all the process's threads together.
  const { user, system } = process.threadCpuUsage?.() ?? process.cpuUsage();
  return (user + system) / 1000;
}

/** Counts only the time in which this thread ran, so that a busy machine turns nobody away. */
export function processorBudget(): Budget {
  return new Budget({ clock: processorTime });
}
