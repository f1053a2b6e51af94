import type { Refusal } from "../../core/refusal.ts";
import type { Settings } from "../../settings/schema.ts";
import type { Backend } from "../../storage/backend.ts";
import { loadIndex } from "./index-store.ts";
import { matchLinks, matchSummary, whitelistedAmong } from "../../defences/links/matcher.ts";
import type { LinkHit, LinkLists } from "../../defences/links/matcher.ts";
import { RuleSet } from "../../defences/links/rule-set.ts";
import { processorBudget } from "../../defences/links/processor-budget.ts";
import { versionsInForce } from "./versions.ts";
import { refuseHits } from "./wording.ts";

export type { LinkHit };

/** The links that an edit adds, and its summary, which may hold more. */
export interface AddedLinks {
  links: string[];
  summary?: string | undefined;
}

export interface LinkVerdict {
  hits: LinkHit[];
  /** The links whose host a whitelist rule covers. */
  whitelisted: string[];
  refusal: Refusal | null;
}

/** Gives the verdict only. The caller applies the mode and `sboverride`, and writes the hit log. */
export interface WikiLinkFilter {
  check(input: AddedLinks): Promise<LinkVerdict>;
  /** The text blacklist, if the wiki has one. */
  phrases: RuleSet | null;
}

async function loadLists(
  backend: Backend,
  settings: Settings,
): Promise<{ lists: LinkLists; phrases: RuleSet | null }> {
  const lists: LinkLists = { blacklists: [], whitelist: null, matching: settings.links.matching };
  const versions = await versionsInForce(backend, settings, [
    "spam-blacklist",
    "spam-whitelist",
    "text-blacklist",
  ]);
  let phrases: RuleSet | null = null;
  // In turn, so that a cold function's reads do not add up to one oversize reply.
  for (const version of versions) {
    const rules = new RuleSet(version.source, version.kind, await loadIndex(backend.db, version));
    if (version.kind === "text") phrases = rules;
    else if (version.source === "spam-whitelist") lists.whitelist = rules;
    else lists.blacklists.push(rules);
  }
  return { lists, phrases };
}

/** One round trip, once this process has seen the lists in force. */
export async function loadLinkFilter(
  backend: Backend,
  settings: Settings,
): Promise<WikiLinkFilter> {
  const { lists, phrases } = await loadLists(backend, settings);
  // Most wikis use no DNS blocklist, and need not load the public suffixes.
  const dns = settings.links.dnsZones.length > 0 ? await import("./dns.ts") : null;
  return {
    phrases,
    async check({ links, summary }) {
      const budget = processorBudget();
      const hits = matchLinks(lists, links, budget);
      const gaveUp = hits.length > 0 && budget.exhausted;
      if (summary && !gaveUp) hits.push(...matchSummary(lists, summary, budget));
      const whitelisted = whitelistedAmong(lists, links, budget);
      if (dns && !gaveUp) {
        const settled = new Set([...whitelisted, ...hits.map(({ url }) => url)]);
        const open = links.filter((link) => !settled.has(link));
        hits.push(...(await dns.dnsHits(backend, settings.links, open)));
      }
      return { hits, whitelisted, refusal: refuseHits(settings.links.message, hits) };
    },
  };
}

export async function checkLinks(
  backend: Backend,
  settings: Settings,
  input: AddedLinks,
): Promise<LinkVerdict> {
  return (await loadLinkFilter(backend, settings)).check(input);
}
