import { Budget, OutOfTime } from "./budget.ts";
import { fromByteString, toByteString } from "./byte-string.ts";
import type { RuleMatch, RuleSet } from "./rule-set.ts";
import { addressesIn, hostEndOf, parentsOf, spellingsOf } from "./spellings.ts";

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
  hostIsWhitelisted: boolean;
}

const MAX_NESTING = 3;
const MAX_UNCHECKED = 3;
const LINK_IN_TEXT = /(?:https?:)?\/\/[^\s<>"]+/gi;

/** Where MediaWiki's match would start: at `http:` or `https:`, if that is before the slashes. */
function deletionStart(text: string, from: number, { slashes, kept }: RuleMatch): number {
  if (kept >= 0) return kept;
  const before = text.slice(Math.max(from, slashes - "https:".length), slashes);
  return slashes - (/https?:$/i.exec(before)?.[0].length ?? 0);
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

  asResolved(link: string, nesting = 0): Finding[] {
    const remainders = this.remainders(link);
    const exempt = remainders.find(({ hostIsWhitelisted }) => hostIsWhitelisted);
    // The spellings are one address, so a whitelist rule for any of them holds for all.
    for (const { text } of exempt ? [exempt] : remainders) {
      const findings = exempt ? this.blacklisted(text, -1) : this.blacklistedHost(text);
      if (findings.length > 0) return findings;
    }
    const outer = exempt ?? remainders[0];
    if (!outer || nesting === MAX_NESTING) return [];
    for (const address of addressesIn(outer.text, this.budget)) {
      const findings = this.asResolved(address, nesting + 1);
      if (findings.length > 0) return findings;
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
        const found = list.first(subject, this.budget, hostEnd >= 0);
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

  /**
   * Deletes what the whitelist matches, slashes and all. Given `hostEnd`, a match that stops short
   * of it leaves the slashes, so that `good.test.spam.test` is still checked as `.spam.test`.
   */
  private withoutWhitelisted(text: string, hostEnd: number): Remainder {
    let kept = "";
    let from = 0;
    let hostIsWhitelisted = false;
    for (let found; (found = this.nextWhitelisted(text, from)); from = found.end) {
      const inHost = found.slashes < hostEnd;
      hostIsWhitelisted ||= inHost && found.end >= hostEnd;
      const shortOfHost = inHost && found.end < hostEnd;
      kept += text.slice(from, shortOfHost ? found.slashes + 2 : deletionStart(text, from, found));
    }
    return { text: from === 0 ? text : kept + text.slice(from), hostIsWhitelisted };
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

/** The links for which the whitelist covers the whole host, as many as there is time to find. */
export function whitelistedAmong(lists: LinkLists, links: string[], budget: Budget): string[] {
  const check = new Check(lists, budget);
  const whitelisted: string[] = [];
  try {
    for (const link of lists.whitelist ? links : []) {
      if (check.remainders(link).some((rest) => rest.hostIsWhitelisted)) whitelisted.push(link);
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
  return whitelisted;
}
