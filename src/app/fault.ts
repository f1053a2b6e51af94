import { logFault } from "../core/log-line.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import { EnvironmentError } from "./environment.ts";

/** Logs a fault and gives what a visitor is told of it. */
export function refuseFault(during: string, error: unknown): Refusal {
  logFault(during, error);
  if (error instanceof EnvironmentError) {
    return refuse("unavailable", `This wiki is not set up yet.\n${error.message}`);
  }
  const message =
    "The wiki cannot reach its storage right now. Keep anything you typed, and try again in a minute.";
  return refuse("unavailable", message, { retryAfter: 60 });
}
