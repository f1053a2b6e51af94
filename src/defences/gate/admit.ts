import { passesOf } from "./challenge/pass.ts";
import type { Exchange } from "./exchange.ts";
import type { Judgement } from "./judge.ts";

export interface Decision extends Judgement {
  /** When a spent budget reopens. */
  until?: number;
}

async function paysWithPass(exchange: Exchange, { budget }: Judgement): Promise<boolean> {
  const { request, settings, ledger, secret, now, wait } = exchange;
  for (const pass of await passesOf(request, secret, now)) {
    // On a cheap page showing a pass is enough, so that an article never waits for Redis.
    if (budget === null) return true;
    if (await ledger.spend(pass, settings.policy.pass.requests, wait)) return true;
  }
  return false;
}

/** Settles a verdict against passes and budgets. */
export async function admit(exchange: Exchange, judgement: Judgement): Promise<Decision> {
  const { request, settings, budgets, wait } = exchange;
  const { verdict, budget } = judgement;
  const allowed: Decision = { ...judgement, verdict: "allow" };
  if (verdict === "block" || (verdict === "allow" && budget === null)) return judgement;

  // A pass is kept for pages while searching is still free.
  const passFirst = verdict === "challenge" || budget === "pages";
  if (passFirst && (await paysWithPass(exchange, judgement))) return allowed;
  if (verdict === "challenge" || budget === null) return judgement;

  const spent = await budgets.charge(budget, settings.policy.budgets, request.address, wait);
  if (!spent || (!passFirst && (await paysWithPass(exchange, judgement)))) return allowed;
  return { ...judgement, verdict: "challenge", ...spent };
}
