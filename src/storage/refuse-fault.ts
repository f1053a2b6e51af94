import { logFault } from "../core/log-line.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import { setUpAdvice } from "./set-up-advice.ts";

/** Logs a fault and gives what a visitor is told of it. */
export function refuseFault(during: string, error: unknown): Refusal {
  logFault(during, error);
  const advice = setUpAdvice(error);
  if (advice) return refuse("unavailable", advice);
  const message =
    "The wiki cannot reach its storage right now. Keep anything you typed, and try again in a minute.";
  return refuse("unavailable", message, { retryAfter: 60 });
}
