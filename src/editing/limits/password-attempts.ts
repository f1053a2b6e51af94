import { subscriberOf } from "../../core/address.ts";
import { isRefusal, type Refusal } from "../../core/refusal.ts";
import { fold } from "../../core/title.ts";
import type { Visit } from "../../accounts/visit.ts";
import { admit } from "../../defences/throttle/admit.ts";
import type { Counter } from "../../defences/throttle/counters.ts";
import { forgetFull } from "../../defences/throttle/full-counters.ts";
import { redisKeyOf } from "../../defences/throttle/store.ts";
import { enforce, logFull, storeOf } from "./enforce.ts";
import { countersFor } from "./limits.ts";

/** By name and address together, so that a stranger's guesses cannot lock the real person out. */
function attemptCounters({ settings, editor }: Visit, name: string): Counter[] {
  const subject = `${subscriberOf(editor.address)}:${fold(name.trim())}`;
  return settings.throttle.passwordAttempts.map((rate) => ({
    action: "login",
    key: "password",
    subject,
    rate,
  }));
}

/** Call before checking a password. No right and no excluded range lifts the limit on one name. */
export async function throttlePassword(visit: Visit, name: string): Promise<Refusal | null> {
  const general = countersFor(visit.settings.throttle, visit.editor, "login");
  const counters = [...attemptCounters(visit, name), ...general];
  const result = await enforce(visit, () =>
    admit(storeOf(visit), visit.editor.address, counters, (full) => logFull(visit, full)),
  );
  return isRefusal(result) ? result : null;
}

/** Call when someone has proved that the account is theirs. */
export async function clearPasswordAttempts(visit: Visit, name: string): Promise<void> {
  const store = storeOf(visit);
  const counters = attemptCounters(visit, name);
  forgetFull(store, counters);
  // The limiter's own reset scans every key in the database.
  if (counters.length > 0)
    await store.redis.del(...counters.map((each) => redisKeyOf(store, each)));
}
