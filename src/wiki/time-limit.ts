import { createContext, Script } from "node:vm";
import type { TimeLimit } from "./markdown/highlight.ts";

const HIGHLIGHT_MS = 700;

const script = new Script("work()");
let context: { work?: () => void } | undefined;

/** A script's time-out is the one way to stop a regular expression that is running. */
export const highlightLimit: TimeLimit = (work, timeout = HIGHLIGHT_MS) => {
  context ??= createContext({});
  context.work = work;
  try {
    script.runInContext(context, { timeout });
    return true;
  } catch (error) {
    if ((error as { code?: string }).code === "ERR_SCRIPT_EXECUTION_TIMEOUT") return false;
    throw error;
  } finally {
    delete context.work;
  }
};
