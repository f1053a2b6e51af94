import { SECOND } from "../../core/clock.ts";
import { passesOf } from "./challenge/pass.ts";
import type { Exchange } from "./exchange.ts";
import type { Judgement } from "./judge.ts";

export interface Decision extends Judgement {
  /** When a spent budget reopens. */
  until?: number;
}

const RETRY_MS = 5 * SECOND;

/** Uses up one of the requests of a pass, if the visitor has one. */
export async function paysWithPass(exchange: Exchange): Promise<boolean> {
  const { request, settings, ledger, secret, now, wait } = exchange;
  for (const pass of await passesOf(request, secret, now)) {
    if (await ledger.spend(pass, settings.policy.pass.requests, wait)) return true;
  }
  return false;
}

/**
 * A new process that Redis left waiting knows neither the settings nor what is spent. To go by its
 * empty memory would let through every request that meets a new process.
 */
export function unconfirmed(exchange: Exchange): Pick<Decision, "reason" | "until"> | null {
  const { isNewProcess, deadline, now } = exchange;
  return isNewProcess && deadline.missed ? { reason: "unconfirmed", until: now + RETRY_MS } : null;
}

/** Settles a verdict against passes and budgets. */
export async function admit(exchange: Exchange, judgement: Judgement): Promise<Decision> {
  const { request, settings, budgets, secret, now, wait } = exchange;
  const { verdict, budget } = judgement;
  const allowed: Decision = { ...judgement, verdict: "allow" };
  if (verdict === "block" || (verdict === "allow" && budget === null)) return judgement;
  // On a cheap page showing a pass is enough, so that an article never waits for Redis.
  if (budget === null) {
    return (await passesOf(request, secret, now)).length > 0 ? allowed : judgement;
  }

  // A pass is kept for pages while searching is still free.
  const passFirst = verdict === "challenge" || budget === "pages";
  if (passFirst && (await paysWithPass(exchange))) return allowed;
  if (verdict === "challenge") return judgement;

  const answer = await budgets.charge(budget, settings.policy.budgets, request.address, wait);
  const spent = answer ?? unconfirmed(exchange);
  if (!spent || (!passFirst && (await paysWithPass(exchange)))) return allowed;
  return { ...judgement, verdict: "challenge", ...spent };
}
