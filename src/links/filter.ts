import type { Refusal } from "../core/refusal.ts";
import type { Settings } from "../settings/schema.ts";
import type { Backend } from "../storage/backend.ts";
import { loadIndex } from "./index-store.ts";
import { isHostWhitelisted, matchLinks, matchSummary } from "./matcher.ts";
import type { LinkHit, LinkLists } from "./matcher.ts";
import { RuleSet } from "./rule-set.ts";
import { processorBudget } from "./processor-budget.ts";
import { versionsInForce } from "./versions.ts";
import { refuseHits } from "./wording.ts";

export type { LinkHit };

export interface LinkCheck {
  /** Only those that the edit adds. */
  links: string[];
  summary?: string | undefined;
}

export interface LinkVerdict {
  hits: LinkHit[];
  refusal: Refusal | null;
}

/** Gives the verdict only. The mode, `sboverride` and the hit log are the caller's. */
export interface LinkFilter {
  check(input: LinkCheck): Promise<LinkVerdict>;
}

async function loadLists(backend: Backend, settings: Settings): Promise<LinkLists> {
  const lists: LinkLists = { blacklists: [], whitelist: null, matching: settings.links.matching };
  const versions = await versionsInForce(backend, settings, ["spam-blacklist", "spam-whitelist"]);
  // In turn, so that a cold function's reads do not add up to one oversize reply.
  for (const version of versions) {
    const rules = new RuleSet(version.source, "link", await loadIndex(backend.db, version));
    if (version.source === "spam-whitelist") lists.whitelist = rules;
    else lists.blacklists.push(rules);
  }
  return lists;
}

/** One round trip, once this process has seen the lists in force. */
export async function loadLinkFilter(backend: Backend, settings: Settings): Promise<LinkFilter> {
  const lists = await loadLists(backend, settings);
  // Most wikis use no DNS blocklist, and need not load the public suffixes.
  const dns = settings.links.dnsZones.length > 0 ? await import("./dns.ts") : null;
  return {
    async check({ links, summary }) {
      const budget = processorBudget();
      const hits = matchLinks(lists, links, budget);
      if (summary && !budget.exhausted) hits.push(...matchSummary(lists, summary, budget));
      if (dns && !budget.exhausted) {
        const refused = new Set(hits.map(({ url }) => url));
        const isExempt = (link: string): boolean =>
          refused.has(link) || isHostWhitelisted(lists, link, budget);
        hits.push(...(await dns.dnsHits(backend, settings.links, links, isExempt)));
      }
      return { hits, refusal: refuseHits(settings.links.message, hits) };
    },
  };
}

export async function checkLinks(
  backend: Backend,
  settings: Settings,
  input: LinkCheck,
): Promise<LinkVerdict> {
  return (await loadLinkFilter(backend, settings)).check(input);
}
