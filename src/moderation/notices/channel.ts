import { MINUTE } from "../../core/clock.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Item } from "./message.ts";

/** One way to reach the moderators. Each keeps its own pace, so a fault in one repeats no other. */
export interface Channel {
  name: "webhook" | "email";
  /** False when there is nobody to send to. Throws when it fails. */
  send(settings: Settings, items: Item[]): Promise<boolean>;
}

/** A failure that says when to try again. Its message has no secret in it. */
export class NotDelivered extends Error {
  readonly waitMs: number;

  constructor(message: string, waitMs: number) {
    super(message);
    this.waitMs = waitMs;
  }
}

/** Shorter than the time between two runs of upkeep, so the next one tries again. */
export const RETRY_MS = 4 * MINUTE;
