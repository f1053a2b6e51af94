/** Netlify's own limits for one address, which act before the gate. The free plan allows two. */
import type { Options } from "./options.ts";

export interface RateLimit {
  windowLimit: number;
  /** In seconds; Netlify allows up to 180. */
  windowSize: number;
  aggregateBy: ["ip", "domain"];
}

/** Netlify exempts nobody, so this leaves room for a class of 30 that opens the editor together. */
const REQUESTS_A_MINUTE = 1200;
const SHARES = { gate: 1, api: 0.5 };
/** The longest window, since it is kindest to a burst. */
const MINUTES = 3;

export function outerWall(options: Options, part: keyof typeof SHARES): RateLimit | undefined {
  // Behind a proxy, Netlify sees every visitor as one of the proxy's few addresses.
  const usual = process.env.HEDGEROW_TRUSTED_PROXIES?.trim() ? false : REQUESTS_A_MINUTE;
  const { rateLimit = usual } = options;
  if (rateLimit === false) return undefined;
  return {
    windowLimit: Math.round(rateLimit * SHARES[part] * MINUTES),
    windowSize: MINUTES * 60,
    aggregateBy: ["ip", "domain"],
  };
}
