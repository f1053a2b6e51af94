import type { Refusal } from "../core/refusal.ts";

export interface Saved {
  status: "saved";
  revision: string;
  /** False when the CDN refused the purge and may show the old page for a short time. */
  fresh: boolean;
}

/** Kept outside git: held for a moderator, or queued until the content store answers. */
export interface Waiting {
  status: "held" | "queued";
  id: string;
}

export type Outcome = Saved | Waiting | Refusal;
