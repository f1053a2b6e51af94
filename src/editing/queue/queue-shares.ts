/** How the review queue's room is divided, so that no one visitor or small group can fill it. */
import { networkOf, subscriberOf } from "../../core/address.ts";
import { refuse, type Refusal } from "../../core/refusal.ts";
import type { Visit } from "../../accounts/visit.ts";
import type { Shortage } from "../../core/fair-share.ts";
import { isExcluded } from "../limits/limits.ts";

/** How much of the queue an edit may use, and whose shares it counts against. */
export interface QueueClaim {
  limit: number;
  shares: { author?: string; visitor?: string; network?: string };
}

/** Anonymous editors and newbies leave the last quarter to established accounts. */
export function roomForStrangers(queueLimit: number): number {
  return Math.ceil(queueLimit * 0.75);
}

export function claimOf({ settings, editor }: Visit): QueueClaim {
  const { queueLimit } = settings.review;
  const { name: author, address, groups } = editor;
  if (groups.includes("autoconfirmed")) return { limit: queueLimit, shares: { author } };
  const limit = roomForStrangers(queueLimit);
  if (isExcluded(settings.throttle, address)) return { limit, shares: {} };
  return { limit, shares: { author, visitor: subscriberOf(address), network: networkOf(address) } };
}

export function refuseForRoom(shortage: Shortage, { limit }: QueueClaim): Refusal {
  const why = {
    all: `the queue is full at ${limit} edits`,
    visitor: "many of your edits are waiting already",
    network: "many edits from your network are waiting already",
  }[shortage];
  const message = `This edit needs a moderator's review, and ${why}. Keep your text and try again later.`;
  return refuse("unavailable", message, { retryAfter: 3600 });
}
