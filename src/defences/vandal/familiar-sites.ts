import { siteKey } from "./learning/lesson.ts";
import { markOf } from "./learning/marks.ts";
import type { Learned } from "./learning/state.ts";
import { siteOf } from "./model/sites.ts";

/** Whether the wiki's pages link to this host's site already, or many owners share the host. */
export function isFamiliarHost(host: string, learned: Learned | null): boolean {
  const site = siteOf(host, "");
  const isShared = siteOf(host, "/owner") !== site;
  return isShared || (learned !== null && markOf(learned.known, siteKey(site)) > 0);
}
