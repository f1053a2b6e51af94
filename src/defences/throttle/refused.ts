import { inWords, SECOND } from "../../core/clock.ts";
import { pluralOf } from "./actions.ts";
import type { CounterState } from "./store.ts";

export interface Refused {
  allowed: false;
  /** Seconds until another attempt can pass, for a `Retry-After` header. */
  retryAfter: number;
  /** For a person: which limit they met and how long to wait. Plain text. */
  message: string;
}

const WHOSE: Record<string, string> = {
  anon: "by people who are not signed in",
  ip: "from your address",
  "ip-all": "from your address",
  subnet: "from your network",
  "subnet-all": "from your network",
  password: "for this name",
};

function explain({ counter, shortage }: CounterState, retryAfter: number): string {
  const [count, seconds] = counter.rate;
  const what = `${pluralOf(counter.action)} ${WHOSE[counter.key] ?? "from your account"}`;
  if (count === 0) return `This site accepts no ${what} at present.`;
  const limit = `the limit is ${count} in ${inWords(seconds)}`;
  const wait = `Try again in ${inWords(retryAfter)}.`;
  if (shortage === "all") return `Too many ${what}: ${limit}. ${wait}`;
  const who = shortage === "visitor" ? "address" : "network";
  return `Your ${who} has had its share of ${what}: ${limit} for all of them. ${wait}`;
}

/** Names the counter that stays full longest: only when it opens can another attempt pass. */
export function refusalFor(full: CounterState[]): Refused | null {
  const [longest] = full.toSorted((a, b) => b.reset - a.reset);
  if (!longest) return null;
  const retryAfter = Math.max(1, Math.ceil((longest.reset - Date.now()) / SECOND));
  return { allowed: false, retryAfter, message: explain(longest, retryAfter) };
}
