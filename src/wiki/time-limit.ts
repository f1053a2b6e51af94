import { createContext, Script } from "node:vm";
import type { TimeLimit } from "./markdown/highlight.ts";

const HIGHLIGHT_MS = 700;

const script = new Script("work()");
let context: { work?: () => void } | undefined;

/**
 * Gives whether the work ended in time. A script's time-out is the one way to stop a parser or a
 * regular expression that is running.
 */
export function runWithin(ms: number, work: () => void): boolean {
  if (ms < 1) return false;
  context ??= createContext({});
  context.work = work;
  try {
    script.runInContext(context, { timeout: Math.floor(ms) });
    return true;
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    delete context.work;
  }
}

export const highlightLimit: TimeLimit = (work, ms = HIGHLIGHT_MS) => runWithin(ms, work);
