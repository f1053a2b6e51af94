import { MINUTE, SECOND } from "../../../core/clock.ts";
import { logRefusal } from "../../../core/log-line.ts";
import { addCountsInBackground, type Counts } from "../../../storage/counters.ts";
import type { Database } from "../../../storage/database.ts";
import { appendLog, type LogEvent } from "../../../storage/logs.ts";
import type { Judgement } from "../judge.ts";
import type { GateRequest } from "../request.ts";

/** One allowed request in this many is counted, as this many. Refusals are counted one by one. */
export const ALLOWED_SAMPLE = 10;

const EVENTS_PER_BATCH = 20;
const BATCH_MS = 2 * SECOND;
/** A process may write this many batches in a row, and then one more in each interval. */
const BURST = 20;
const INTERVAL_MS = 10 * MINUTE;

export interface RecorderOptions {
  random?: () => number;
  /** Lets a batch fill before it is written. */
  gather?: () => Promise<void>;
}

/** Keeps counts and log entries in memory and writes them in batches, at a bounded rate. */
export class Recorder {
  #db: Database;
  #options: Required<RecorderOptions>;
  #counts: Counts = {};
  #events: LogEvent[] = [];
  #gathering = false;
  #nextBatchAt = 0;

  constructor(db: Database, options: RecorderOptions = {}) {
    this.#db = db;
    this.#options = {
      random: Math.random,
      gather: () => new Promise((resolve) => setTimeout(resolve, BATCH_MS)),
      ...options,
    };
  }

  #count(name: string, by = 1): void {
    this.#counts[name] = (this.#counts[name] ?? 0) + by;
  }

  allowed({ client }: GateRequest): void {
    const sampled = this.#options.random() < 1 / ALLOWED_SAMPLE;
    if (sampled) this.#count(`request:allow:${client}`, ALLOWED_SAMPLE);
  }

  refused(request: GateRequest, judgement: Judgement, enforced: boolean): void {
    const { verdict, reason, score, rules } = judgement;
    if (enforced) this.#count(`request:${verdict}:${request.client}`);
    for (const rule of reason === "score" ? rules : [reason]) {
      this.#count(`rule:${verdict}:${rule}`);
    }
    if (this.#events.length >= EVENTS_PER_BATCH) return;

    const action = enforced ? verdict : `would-${verdict}`;
    // The query is left out: it can hold a pass or a password-reset token.
    const { client, method, route } = request;
    const details = { reason, score, rules: rules.join(", "), client, method, path: route.path };
    const userAgent = request.headers.get("user-agent") ?? "";
    this.#events.push({ action, address: request.address, details: { ...details, userAgent } });
    logRefusal(`gate-${action}`, { reason, client, rules });
  }

  /** Writes what has gathered, unless there is nothing or the rate is used up. */
  async flush(): Promise<void> {
    const now = this.#db.clock();
    if (this.#gathering || now < this.#nextBatchAt) return;
    if (Object.keys(this.#counts).length === 0) return;
    this.#nextBatchAt = Math.max(this.#nextBatchAt, now - BURST * INTERVAL_MS) + INTERVAL_MS;

    this.#gathering = true;
    await this.#options.gather();
    this.#gathering = false;
    await this.writeNow();
  }

  /** Whatever the rate. Costs no command when nothing has gathered. */
  async writeNow(): Promise<void> {
    const [counts, events] = [this.#counts, this.#events];
    if (Object.keys(counts).length === 0) return;
    this.#counts = {};
    this.#events = [];
    await Promise.all([
      addCountsInBackground(this.#db, counts),
      appendLog(this.#db, "gate", ...events),
    ]);
  }
}
