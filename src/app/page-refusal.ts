import { HTTP_STATUS, type Refusal } from "../core/refusal.ts";

/** Gives a page the status and Retry-After of its refusal. Call it in the page's own front matter. */
export function applyRefusal(
  response: { status?: number; headers: Headers },
  refusal: Refusal,
): void {
  response.status = HTTP_STATUS[refusal.code];
  if (refusal.retryAfter !== undefined) {
    response.headers.set("retry-after", String(refusal.retryAfter));
  }
}

/** Rounds up, so that whoever waits this long is let in. */
export function describeWait(seconds: number): string {
  const count = (amount: number, unit: string): string =>
    new Intl.NumberFormat("en", { style: "unit", unit, unitDisplay: "long" }).format(
      Math.max(1, Math.ceil(amount)),
    );
  if (seconds < 120) return count(seconds, "second");
  return seconds < 7200 ? count(seconds / 60, "minute") : count(seconds / 3600, "hour");
}
