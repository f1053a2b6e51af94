/** The link filter on its own: it needs no wiki, no store and no network. */
import { problemsOf, readList, type Problem } from "./list.ts";
import { matchLinks, type LinkLists, type Matching } from "./matcher.ts";
import { processorBudget } from "./processor-budget.ts";
import { RuleSet } from "./rule-set.ts";

export type { Matching };

/** So many links share one allowance of time, which ordinary links use a small part of. */
const LINKS_PER_BUDGET = 500;

export interface LinkFilterOptions {
  /** The text of a list in the form of MediaWiki's SpamBlacklist: one regular expression a line. */
  blacklist: string;
  /** The text of a list in the same form. What it matches is exempt from the blacklist. */
  whitelist?: string | undefined;
  /**
   * `strict`, the default, judges where a link leads, through other spellings, redirectors and
   * well-known proxies. `mediawiki` gives exactly MediaWiki's verdicts.
   */
  matching?: Matching | undefined;
}

export interface LinkResult {
  /** As it was passed. */
  url: string;
  blocked: boolean;
  /** The blacklist rule that matched, or the one that was running when time ran out. */
  rule?: string;
  /** The link is blocked because it could not be checked in time, not because it is listed. */
  unchecked?: true;
}

export interface ListProblem extends Problem {
  list: "blacklist" | "whitelist";
}

export interface LinkFilter {
  /** Gives one result for each URL, in the same order. A URL needs its scheme, or at least `//`. */
  check(urls: readonly string[]): LinkResult[];
  /** The lines that were left out, because they are invalid or match every link. */
  problems: ListProblem[];
}

function checkAll(lists: LinkLists, urls: readonly string[]): LinkResult[] {
  if (!Array.isArray(urls) || !urls.every((url) => typeof url === "string")) {
    throw new TypeError("check takes an array of URLs, each as a string.");
  }
  let budget = processorBudget();
  return urls.map((url, index): LinkResult => {
    if (budget.exhausted) return { url, blocked: true, unchecked: true };
    if (index % LINKS_PER_BUDGET === 0) budget = processorBudget();
    const [hit] = matchLinks(lists, [url], budget);
    if (!hit) return { url, blocked: false };
    const { rule, unchecked } = hit;
    return { url, blocked: true, ...(rule && { rule }), ...(unchecked && { unchecked }) };
  });
}

/**
 * Compiles the lists. That costs far more than a check, so make the filter once, outside the
 * handler. A check fails closed: a link that it has no time for is blocked and marked `unchecked`.
 *
 * @throws TypeError if a list is not a string, or `matching` is unknown.
 *
 * @example
 * ```ts
 * import { createLinkFilter } from "hedgerow/links";
 *
 * const filter = createLinkFilter({ blacklist: String.raw`\bspam\.example\b` });
 * const results = filter.check(["https://www.google.com/amp/s/spam.example/x"]);
 * if (results.some(({ blocked }) => blocked)) console.log("That site is not welcome here.");
 * ```
 */
export function createLinkFilter(options: LinkFilterOptions): LinkFilter {
  const { blacklist, whitelist = "", matching = "strict" } = options;
  if (!["strict", "mediawiki"].includes(matching)) {
    throw new TypeError(`matching must be "strict" or "mediawiki", not "${matching}".`);
  }
  const problems: ListProblem[] = [];
  const compile = (name: ListProblem["list"], text: string): RuleSet => {
    if (typeof text !== "string") throw new TypeError(`${name} must be the list's text, a string.`);
    const list = readList(text, "link");
    for (const problem of problemsOf(list, "link")) problems.push({ list: name, ...problem });
    return RuleSet.of(name, "link", list.rules);
  };
  const lists: LinkLists = {
    blacklists: [compile("blacklist", blacklist)],
    whitelist: whitelist === "" ? null : compile("whitelist", whitelist),
    matching,
  };
  return { check: (urls) => checkAll(lists, urls), problems };
}
