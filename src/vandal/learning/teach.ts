import { findLinks } from "../model/find-links.ts";
import { hashToken } from "../model/linear-model.ts";
import type { Lesson } from "./lesson.ts";
import type { Learned } from "./state.ts";

export type Verdict = "good" | "bad";

/** A moderator decided, the edit stood for a week, or an untrusted editor undid it. */
export type VerdictSource = "moderator" | "stood" | "stranger";

/** Changes `learned` in place. */
export function teach(
  learned: Learned,
  lesson: Lesson,
  verdict: Verdict,
  source: VerdictSource,
): void {
  if (source === "stranger") return;
  for (const site of lesson.sites)
    learned.sites[site % learned.sites.length] = verdict === "bad" ? -1 : 1;
}

/** Notes, in place, that the wiki's pages link to these addresses. Saying so twice changes nothing. */
export function learnLinkedSites({ sites }: Learned, urls: Iterable<string>): void {
  for (const { domain } of findLinks([...urls].join("\n")))
    sites[hashToken(0, domain) % sites.length] ||= 1;
}
