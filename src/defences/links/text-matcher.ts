import { Budget, OutOfTime } from "./budget.ts";
import { fromByteString, toByteString } from "./byte-string.ts";
import type { RuleSet } from "./rule-set.ts";
import { readingsOf } from "./text-readings.ts";
import { visibleText } from "./text-rule.ts";

// A rule runs only on the passages that hold its words, so a long paragraph is taken in parts.
const PASSAGE_CHARACTERS = 2000;
const OVERLAP = 300;
const STEPS_TO_READ = { passage: 150, character: 20 };
const MAX_HITS = 20;
const MATCH_CHARACTERS = 200;

export interface TextHit {
  /** What the rule matched, in lower case and with its disguise removed. */
  match: string;
  rule: string;
  line: number;
  /** The text is refused because the check could not finish, not because it is listed. */
  unchecked?: true;
}

export interface TextChange {
  before: string[];
  after: string[];
}

type Tally = Map<string, { hit: TextHit; count: number }>;

/** Parts that overlap, each with the weight 1, and their overlaps with -1, so nothing counts twice. */
function* passagesOf(text: string): Generator<[passage: string, weight: number]> {
  // Cut at a space if one is near, so that the end of a word is not taken for a word.
  const cut = (at: number): number => at + Math.max(0, text.slice(at, at + 100).indexOf(" "));
  for (let start = 0; ;) {
    const end = cut(start + PASSAGE_CHARACTERS);
    yield [text.slice(start, end), 1];
    if (end >= text.length) return;
    start = cut(end - OVERLAP);
    yield [text.slice(start, end), -1];
  }
}

function add(tally: Tally, hit: TextHit, count: number): void {
  const key = `${hit.line} ${hit.match}`;
  tally.set(key, { hit, count: count + (tally.get(key)?.count ?? 0) });
}

function tallyOfReading(rules: RuleSet, reading: string, budget: Budget): Tally {
  const tally: Tally = new Map();
  const text = toByteString(reading);
  for (let from = 0, found; (found = rules.first({ text, from, hostEnd: -1 }, budget, true));) {
    const match = fromByteString(text.slice(found.start, found.end)).slice(0, MATCH_CHARACTERS);
    add(tally, { match: match.toWellFormed(), rule: found.rule, line: found.line }, 1);
    from = Math.max(found.end, found.start + 1);
  }
  return tally;
}

/** Adds how often each phrase stands in the paragraph, by the reading that shows it most often. */
function countIn(rules: RuleSet, paragraph: string, budget: Budget, total: Tally): void {
  budget.spend(paragraph.length);
  for (const [passage, weight] of passagesOf(visibleText(paragraph).replace(/\s{2,}/g, " "))) {
    budget.spend(STEPS_TO_READ.passage + passage.length * STEPS_TO_READ.character);
    const most: Tally = new Map();
    for (const reading of readingsOf(passage)) {
      for (const [key, found] of tallyOfReading(rules, reading, budget)) {
        if (found.count > (most.get(key)?.count ?? 0)) most.set(key, found);
      }
    }
    for (const { hit, count } of most.values()) add(total, hit, count * weight);
  }
}

/** The paragraphs that only one side has. */
function changedParagraphs({ before, after }: TextChange): { removed: string[]; added: string[] } {
  const split = (texts: string[]): string[] => texts.flatMap((text) => text.split(/\n[ \t\r]*\n/));
  const had = new Map<string, number>();
  for (const paragraph of split(before)) had.set(paragraph, (had.get(paragraph) ?? 0) + 1);
  const added = split(after).filter((paragraph) => {
    const left = had.get(paragraph) ?? 0;
    if (left > 0) had.set(paragraph, left - 1);
    return left === 0;
  });
  return { added, removed: [...had].flatMap(([text, left]) => Array<string>(left).fill(text)) };
}

/**
 * The listed phrases that stand more often after the change than before, so that a page which
 * holds one can still be edited. Out of time, it gives one hit marked `unchecked`.
 */
export function matchText(rules: RuleSet, change: TextChange, budget = new Budget()): TextHit[] {
  const { added, removed } = changedParagraphs(change);
  const [now, earlier]: [Tally, Tally] = [new Map(), new Map()];
  try {
    for (const paragraph of added) countIn(rules, paragraph, budget, now);
    if (now.size > 0) for (const paragraph of removed) countIn(rules, paragraph, budget, earlier);
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    const { rule = "", line = 0 } = error.rule ?? {};
    if (now.size === 0 || removed.length > 0) return [{ match: "", rule, line, unchecked: true }];
  }
  const fresh = [...now].filter(
    ([key, { count }]) => count > Math.max(0, earlier.get(key)?.count ?? 0),
  );
  return fresh.slice(0, MAX_HITS).map(([, { hit }]) => hit);
}

/** A title or an account's name, in which a mark or a capital letter can stand for a space. */
export function spellingsOfName(name: string): string[] {
  const spaced = name.replace(/[_./-]+/g, " ");
  return [...new Set([name, spaced, spaced.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ")])];
}
