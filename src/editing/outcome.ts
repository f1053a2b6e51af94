import type { Refusal } from "../core/refusal.ts";

export interface Saved {
  status: "saved";
  revision: string;
  /** False when the CDN refused the purge and may show the old page for a short time. */
  fresh: boolean;
  /** For a static site's page: the ISO time of the build that shows it, or null if that is unknown. */
  siteBuild?: string | null;
}

/** Kept outside git: held for a moderator, or queued until the content store answers. */
export interface Waiting {
  status: "held" | "queued";
  id: string;
}

/** Waits in a pull request. */
export interface Proposed {
  status: "proposed";
  url: string;
  id: string;
}

export type Outcome = Saved | Waiting | Proposed | Refusal;
