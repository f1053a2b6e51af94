import type { Redis } from "@upstash/redis";
import type { Shortage } from "../../core/fair-share.ts";
import type { Counter } from "./counters.ts";

export const TIMEOUT_MS = 2500;

/** Redis did not answer in time, so nothing is known about the limits. */
export class ThrottleTimeout extends Error {
  override message = "The rate limiter did not answer in time.";
}

export interface CounterStore {
  redis: Redis;
  /** Every key starts with this and a colon. */
  prefix: string;
}

export interface CounterState {
  counter: Counter;
  /** Null if there is room. Only a shared counter can be short for one visitor or network. */
  shortage: Shortage | null;
  /** When the window ends. By `Date.now()`, which is the only clock that the limiter knows. */
  reset: number;
  /** The same attempt was counted earlier, so this time nothing was taken. */
  repeated?: boolean;
}

/** The rate is part of the name, so a changed limit counts afresh instead of inheriting old tokens. */
export function identifierOf({ action, key, rate, subject }: Counter): string {
  return `${action}:${key}:${rate.join("/")}:${subject}`;
}

export function redisKeyOf({ prefix }: CounterStore, counter: Counter): string {
  return `${prefix}:${identifierOf(counter)}`;
}
