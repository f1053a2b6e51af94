/** Budgets for function calls that the verdict leaves uncounted. */
import { subscriberOf } from "../../../core/address.ts";
import { paysWithPass, unconfirmed, type Decision } from "../admit.ts";
import type { Exchange } from "../exchange.ts";
import type { Spent } from "../state/budgets.ts";
import type { Meter } from "../state/meters.ts";
import { meterOf } from "./meters.ts";

export function overBudget(spent: Pick<Decision, "reason" | "until">): Decision {
  return { verdict: "challenge", score: 1, rules: [], budget: null, ...spent };
}

async function charge(exchange: Exchange, meter: Meter, spender: string): Promise<Decision | null> {
  const answer = await exchange.wait(exchange.meters.charge(meter, spender), null);
  const spent = answer ?? unconfirmed(exchange);
  return spent && !(await paysWithPass(exchange)) ? overBudget(spent) : null;
}

/** Each of these gives null when the request is paid for. */
export function chargeCall(exchange: Exchange): Promise<Decision | null> {
  const { settings, request } = exchange;
  return charge(exchange, meterOf(settings.policy, "calls"), subscriberOf(request.address));
}

export function chargeNewAccount(exchange: Exchange, name: string): Promise<Decision | null> {
  return charge(exchange, meterOf(exchange.settings.policy, "accounts"), name);
}

/** Only by address and only in memory, so that neither a flood nor Redis can lock an admin out. */
export function countEntrance({ settings, request, meters }: Exchange): Spent | null {
  const [meter, spender] = [meterOf(settings.policy, "entrances"), subscriberOf(request.address)];
  const spent = meters.knownSpent(meter, spender);
  if (!spent) meters.note(meter, spender, 1);
  return spent;
}
