import { inWords, SECOND } from "../core/clock.ts";
import { refuse, type Refusal } from "../core/refusal.ts";
import { ACTIONS } from "./actions.ts";
import type { Reading } from "./bucket.ts";

const WHOSE: Record<string, string> = {
  anon: "by people who are not signed in",
  ip: "from your address",
  "ip-all": "from your address",
  subnet: "from your network",
  "subnet-all": "from your network",
  password: "for this name",
};

/** Names the counter that stays full longest: only when it opens can another attempt pass. */
export function waitRefusal(full: Reading[]): Refusal | null {
  const [longest] = full.toSorted((a, b) => b.reset - a.reset);
  if (!longest) return null;
  const { action, key, rate } = longest.counter;
  const [count, seconds] = rate;
  const retryAfter = Math.max(1, Math.ceil((longest.reset - Date.now()) / SECOND));
  const what = `${ACTIONS[action]} ${WHOSE[key] ?? "from your account"}`;
  const message =
    count === 0
      ? `This wiki accepts no ${what} at present.`
      : `Too many ${what}: the limit is ${count} in ${inWords(seconds)}. Try again in ${inWords(retryAfter)}.`;
  return refuse("rate-limited", message, { retryAfter });
}
