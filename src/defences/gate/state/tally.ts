const SWEEP_AT = 5000;

/**
 * Counts in the memory of one edge process. They refuse a flood with no call to Redis, and they are
 * the only limit left while Redis is down.
 */
export class Tally {
  #entries = new Map<string, { count: number; until: number }>();

  /** When a spent count frees up again, or null while there is room. */
  spentUntil(key: string, limit: number, now: number): number | null {
    const entry = this.#entries.get(key);
    return entry && entry.until > now && entry.count >= limit ? entry.until : null;
  }

  /** A count lasts until the time given with its first addition. */
  add(key: string, now: number, until: number, amount = 1): void {
    const entry = this.#entries.get(key);
    if (entry && entry.until > now) entry.count += amount;
    else this.#set(key, amount, until, now);
  }

  /** Takes back an addition that Redis refused. */
  refund(key: string, amount = 1): void {
    const entry = this.#entries.get(key);
    if (entry) entry.count -= amount;
  }

  markSpent(key: string, now: number, until: number): void {
    this.#set(key, Infinity, until, now);
  }

  #set(key: string, count: number, until: number, now: number): void {
    if (this.#entries.size >= SWEEP_AT) this.#sweep(now);
    this.#entries.delete(key);
    this.#entries.set(key, { count, until });
  }

  /** Drops what has run out, and the oldest beyond half the room. */
  #sweep(now: number): void {
    for (const [key, { until }] of this.#entries) if (until <= now) this.#entries.delete(key);
    for (const key of this.#entries.keys()) {
      if (this.#entries.size <= SWEEP_AT / 2) return;
      this.#entries.delete(key);
    }
  }
}
