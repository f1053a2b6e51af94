import { Budget, OutOfTime } from "./budget.ts";
import { fromByteString, toByteString } from "./byte-string.ts";
import type { Subject } from "./pcre/machine.ts";
import { proxiedBy } from "./proxies.ts";
import { addressesIn } from "./redirectors.ts";
import type { RuleMatch, RuleSet } from "./rule-set.ts";
import { hostEndOf, parentsOf, spellingsOf } from "./spellings.ts";
import { withoutMentions } from "./tracking.ts";

export type Matching = "strict" | "mediawiki";

export interface LinkHit {
  url: string;
  /** The text that the rule matched. */
  match: string;
  rule: string;
  /** From 1; 0 when no line of a list is the cause. */
  line: number;
  source: string;
  /** The link is refused because the check could not finish, not because it is listed. */
  unchecked?: true;
}

export interface LinkLists {
  blacklists: RuleSet[];
  whitelist: RuleSet | null;
  matching: Matching;
}

type Finding = Omit<LinkHit, "url">;

/** A text without its whitelisted parts. */
interface Remainder {
  text: string;
  /** The text before anything was deleted. */
  whole: string;
  /** The whitelist's match that reaches the end of the host, if there is one. */
  exemption: RuleMatch | null;
}

const MAX_UNCHECKED = 3;
const LINK_IN_TEXT = /(?:https?:)?\/\/[^\s<>"]+/gi;

/** Where MediaWiki's match would start: at `http:` or `https:`, if that is before the slashes. */
function deletionStart(text: string, from: number, { slashes, kept }: RuleMatch): number {
  if (kept >= 0) return kept;
  const before = text.slice(Math.max(from, slashes - "https:".length), slashes);
  return slashes - (/https?:$/i.exec(before)?.[0].length ?? 0);
}

/** A whitelist rule for a proxy exempts the site behind it only if it also covers that site's name. */
function behindProxy(remainders: Remainder[]): string[] {
  const addresses: string[] = [];
  for (const { whole, exemption } of remainders) {
    // The rule covers the whole of a path, as one written for this very link does.
    if (exemption?.end === whole.length && exemption.end > hostEndOf(whole) + 1) return [];
    const proxied = proxiedBy(whole);
    if (!proxied) continue;
    if (exemption && exemption.start <= proxied.at && proxied.at < exemption.end) return [];
    addresses.push(fromByteString(proxied.address));
  }
  return addresses;
}

/** One check's lists and budget. Any method may throw OutOfTime. */
class Check {
  private readonly lists: LinkLists;
  private readonly budget: Budget;

  constructor(lists: LinkLists, budget: Budget) {
    this.lists = lists;
    this.budget = budget;
  }

  /** MediaWiki's verdict. */
  asWritten(link: string): Finding[] {
    const text = toByteString(link.includes("．") ? link.replaceAll("．", ".") : link);
    return this.blacklisted(this.withoutWhitelisted(text, -1).text, -1);
  }

  /** Judges the link and every address that it leads on to. Only the budget limits the depth. */
  asResolved(link: string): Finding[] {
    const addresses = new Set([link]);
    for (const address of addresses) {
      const remainders = this.remainders(address);
      const exempt = remainders.find(({ exemption }) => exemption);
      // The spellings are one address, so a whitelist rule for any of them holds for all.
      for (const { text } of exempt ? [exempt] : remainders) {
        const findings = exempt ? this.blacklisted(text, -1) : this.blacklistedHost(text);
        if (findings.length > 0) return findings;
      }
      const inQuery = addressesIn((exempt ?? remainders[0])?.text ?? "", this.budget);
      for (const next of [...behindProxy(remainders), ...inQuery]) {
        this.budget.spend(next.length);
        addresses.add(next);
      }
    }
    return [];
  }

  remainders(link: string): Remainder[] {
    return spellingsOf(link, this.budget).map((text) =>
      this.withoutWhitelisted(text, this.lists.whitelist ? hostEndOf(text) : -1),
    );
  }

  private blacklistedHost(text: string): Finding[] {
    const hostEnd = hostEndOf(text);
    let findings = this.blacklisted(text, hostEnd);
    // A `$` ends the host in both lists or in neither: `good\.tk$` is the exception to `\.tk$`.
    if (findings.length > 0 && this.nextWhitelisted(text, 0, hostEnd)?.end === hostEnd) {
      findings = this.blacklisted(text, -1);
    }
    for (const parent of parentsOf(text, hostEnd)) {
      if (findings.length > 0) break;
      this.budget.spend(parent.length);
      findings = this.blacklisted(parent, hostEndOf(parent));
    }
    return findings;
  }

  private blacklisted(text: string, hostEnd: number): Finding[] {
    const subject = { text, from: 0, hostEnd };
    const findings: Finding[] = [];
    let unfinished: OutOfTime | null = null;
    for (const list of this.lists.blacklists) {
      try {
        const found = this.firstIn(list, subject);
        if (!found) continue;
        const match = fromByteString(text.slice(found.start, found.end));
        findings.push({ match, rule: found.rule, line: found.line, source: list.source });
      } catch (error) {
        if (!(error instanceof OutOfTime)) throw error;
        unfinished ??= error;
      }
    }
    if (unfinished && findings.length === 0) throw unfinished;
    return findings;
  }

  /** In strict matching, a link that is only the value of a tracking parameter does not count. */
  private firstIn(list: RuleSet, subject: Subject): RuleMatch | null {
    const resolved = subject.hostEnd >= 0;
    const found = list.first(subject, this.budget, resolved);
    if (!found || this.lists.matching !== "strict") return found;
    const text = withoutMentions(subject.text);
    if (text[found.slashes] === "/") return found;
    return list.first({ ...subject, text }, this.budget, resolved);
  }

  /**
   * Deletes what the whitelist matches, slashes and all. Given `hostEnd`, a match that stops short
   * of it leaves the slashes, so that `good.test.spam.test` is still checked as `.spam.test`.
   */
  private withoutWhitelisted(text: string, hostEnd: number): Remainder {
    let kept = "";
    let from = 0;
    let exemption: RuleMatch | null = null;
    for (let found; (found = this.nextWhitelisted(text, from)); from = found.end) {
      const inHost = found.slashes < hostEnd;
      if (inHost && found.end >= hostEnd) exemption ??= found;
      const shortOfHost = inHost && found.end < hostEnd;
      kept += text.slice(from, shortOfHost ? found.slashes + 2 : deletionStart(text, from, found));
    }
    return { text: from === 0 ? text : kept + text.slice(from), whole: text, exemption };
  }

  /** A whitelist rule that cannot finish exempts nothing. */
  private nextWhitelisted(text: string, from: number, hostEnd = -1): RuleMatch | null {
    try {
      return this.lists.whitelist?.first({ text, from, hostEnd }, this.budget) ?? null;
    } catch (error) {
      if (error instanceof OutOfTime && !this.budget.exhausted) return null;
      throw error;
    }
  }
}

function hitsOf(url: string, find: () => Finding[]): LinkHit[] {
  try {
    return find().map((finding) => ({ url, ...finding }));
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return [{ url, match: url, rule: "", line: 0, source: "", ...error.rule, unchecked: true }];
  }
}

/** At most one hit for each link and blacklist. Gives up early only with a hit marked `unchecked`. */
export function matchLinks(lists: LinkLists, links: string[], budget = new Budget()): LinkHit[] {
  const check = new Check(lists, budget);
  const hits: LinkHit[] = [];
  let unchecked = 0;
  for (const link of links) {
    const found = hitsOf(link, () => {
      const findings = check.asWritten(link);
      return findings.length > 0 || lists.matching !== "strict" ? findings : check.asResolved(link);
    });
    hits.push(...found);
    if (found[0]?.unchecked && (budget.exhausted || ++unchecked === MAX_UNCHECKED)) break;
  }
  return hits;
}

/** As in MediaWiki the summary is one more link. A hit names the link within it where it can. */
export function matchSummary(lists: LinkLists, summary: string, budget = new Budget()): LinkHit[] {
  const whole = hitsOf(summary, () => new Check(lists, budget).asWritten(summary));
  if (whole.length === 0 && lists.matching !== "strict") return [];
  const within = matchLinks(lists, [...new Set(summary.match(LINK_IN_TEXT))], budget);
  return within.length > 0 ? within : whole;
}

/** The links whose site the whitelist covers, as many as there is time to find. */
export function whitelistedAmong(lists: LinkLists, links: string[], budget: Budget): string[] {
  const check = new Check(lists, budget);
  const whitelisted: string[] = [];
  try {
    for (const link of lists.whitelist ? links : []) {
      const remainders = check.remainders(link);
      if (!remainders.some(({ exemption }) => exemption)) continue;
      if (lists.matching !== "strict" || behindProxy(remainders).length === 0)
        whitelisted.push(link);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return whitelisted;
}
