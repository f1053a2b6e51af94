/** Runs the real linter and matcher off the main thread, so typing stays smooth in a long list. */
import type { ListName } from "../../../core/paths.ts";
import { matchEmail } from "../../../defences/links/email-matcher.ts";
import type { Lint } from "../../../defences/links/lint.ts";
import { lostRules, reportOnList } from "../../../defences/links/list-report.ts";
import { readList, ruleLines } from "../../../defences/links/list.ts";
import { matchLinks, type Matching } from "../../../defences/links/matcher.ts";
import { RuleSet } from "../../../defences/links/rule-set.ts";
import { kindOf } from "../../../defences/links/rule.ts";
import { matchText } from "../../../defences/links/text-matcher.ts";

export interface Question {
  name: ListName;
  matching: Matching;
  text: string;
  saved: string;
  /** Links, addresses or phrases to test, and the other lists in force by their names. */
  subjects: string[];
  others: Record<string, string>;
}

export interface Verdict {
  subject: string;
  blocked: boolean;
  /** The blacklist rule that matches, even where the whitelist overrules it. */
  hit: { rule: string; line: number; source: string } | undefined;
}

export interface Answer {
  lint: Lint;
  verdicts: Verdict[];
  newRules: string[];
}

const built = new Map<string, { text: string; rules: RuleSet }>();
let linted: { text: string; lint: Lint } | undefined;

function ruleSet(name: ListName, source: string, text: string): RuleSet {
  const known = built.get(source);
  if (known?.text === text) return known.rules;
  const rules = RuleSet.of(source, kindOf(name), readList(text, kindOf(name)).rules);
  built.set(source, { text, rules });
  return rules;
}

function test({ name, matching, text, subjects, others }: Question): Verdict[] {
  if (subjects.length === 0) return [];
  const sets = Object.entries({ ...others, [name]: text }).map(([source, list]) =>
    ruleSet(name, source, list),
  );
  const whitelistName = name.replace("blacklist", "whitelist");
  const blacklists = sets.filter(({ source }) => source !== whitelistName);
  const hitOf = (subject: string, whitelist: RuleSet | null): Verdict["hit"] => {
    if (kindOf(name) === "link") {
      return matchLinks({ blacklists, whitelist, matching }, [
        /\/\/|^mailto:/.test(subject) ? subject : `https://${subject}`,
      ])[0];
    }
    if (kindOf(name) === "text") {
      const [hit] = matchText(ruleSet(name, name, text), { before: [], after: [subject] });
      return hit && { ...hit, source: name };
    }
    const hit = matchEmail({ blacklist: blacklists[0] ?? null, whitelist }, subject);
    return hit ? { ...hit, source: "email-blacklist" } : undefined;
  };
  return subjects.map((subject) => {
    const hit = hitOf(subject, sets.find(({ source }) => source === whitelistName) ?? null);
    return { subject, blocked: hit !== undefined, hit: hit ?? hitOf(subject, null) };
  });
}

addEventListener("message", ({ data: question }: MessageEvent<Question>) => {
  const { name, text, saved } = question;
  if (linted?.text !== text) linted = { text, lint: reportOnList(name, text) };
  const rulesIn = (list: string): Set<string> => new Set(ruleLines(list).map((line) => line.text));
  const old = rulesIn(saved);
  const newRules = [...rulesIn(text)].filter((rule) => !old.has(rule));
  const warnings = [...lostRules(name, saved, text), ...linted.lint.warnings];
  postMessage({
    lint: { ...linted.lint, warnings },
    verdicts: test(question),
    newRules,
  } satisfies Answer);
});
