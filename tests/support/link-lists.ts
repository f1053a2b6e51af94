import { Budget } from "../../src/defences/links/budget.ts";
import { readList } from "../../src/defences/links/list.ts";
import { matchLinks } from "../../src/defences/links/matcher.ts";
import { RuleSet } from "../../src/defences/links/rule-set.ts";

/** Only the limit on each rule's steps applies, so no verdict hangs on the machine's speed. */
export const untimed = () => new Budget({ clock: () => 0 });

/** The slowest machine there could be: a minute passes between any two readings of its clock. */
export function overloaded() {
  let now = 0;
  return new Budget({ clock: () => (now += 60_000) });
}

export function ruleSet(text, kind = "link", source = "test") {
  return RuleSet.of(source, kind, readList(text, kind).rules);
}

export function linkLists(blacklist, { whitelist = "", matching = "strict" } = {}) {
  const blacklists = [blacklist].flat().map((text) => ruleSet(text));
  return { blacklists, whitelist: ruleSet(whitelist), matching };
}

export function verdictOf(lists, ...links) {
  return matchLinks(lists, links, untimed()).length > 0 ? "blocked" : "allowed";
}
