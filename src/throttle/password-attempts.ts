import { subscriberOf } from "../core/address.ts";
import type { Refusal } from "../core/refusal.ts";
import { fold } from "../core/title.ts";
import type { Visit } from "../core/visit.ts";
import { bucketKey } from "./bucket.ts";
import { countersFor, type Counter } from "./counters.ts";
import { forgetFull } from "./full-counters.ts";
import { enforce } from "./throttle.ts";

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
export function throttlePassword(visit: Visit, name: string): Promise<Refusal | null> {
  const general = countersFor(visit.settings.throttle, visit.editor, "login");
  return enforce(visit, [...attemptCounters(visit, name), ...general]);
}

/** Call when someone has proved that the account is theirs. */
export async function clearPasswordAttempts(visit: Visit, name: string): Promise<void> {
  const { db } = visit.backend;
  const counters = attemptCounters(visit, name);
  forgetFull(db, counters);
  // The limiter's own reset scans every key in the database.
  if (counters.length > 0) await db.redis.del(...counters.map((each) => bucketKey(db, each)));
}
