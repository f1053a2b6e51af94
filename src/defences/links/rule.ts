import type { ListName } from "../../core/paths.ts";
import type { Budget } from "./budget.ts";
import { toByteString } from "./byte-string.ts";
import { Machine, NO_MATCH, type Subject } from "./pcre/machine.ts";
import { parsePattern } from "./pcre/parse.ts";
import type { Program } from "./pcre/program.ts";
import { PatternError, type Pattern } from "./pcre/tree.ts";
import { textPattern } from "./text-rule.ts";

const MAX_RULE_BYTES = 32_768;
const HOST_RUN = /\/*[\w.-]*/y;

/** A link rule starts within a host. Any other starts anywhere. */
export type RuleKind = "link" | "email" | "text";

export function kindOf(name: ListName): RuleKind {
  if (name === "text-blacklist") return "text";
  return name.startsWith("email") ? "email" : "link";
}

export interface Span {
  /** Where the `//` before the match is; for other kinds of rule, where the match starts. */
  slashes: number;
  start: number;
  end: number;
  /** Where the rule's `\K` stood, or -1. */
  kept: number;
}

/** Throws a PatternError. */
export function parseRule(rule: string, kind: RuleKind = "link"): Pattern {
  if (rule.endsWith("\\")) {
    throw new PatternError("The rule ends in a backslash. A # always starts a comment: use \\x23.");
  }
  // MediaWiki gives every slash exactly one backslash, even within \Q and \E.
  const source = toByteString(kind === "text" ? textPattern(rule) : rule).replace(
    /\\+\/?|\//g,
    (run) => (run.endsWith("/") ? "\\/" : run),
  );
  if (source.length > MAX_RULE_BYTES) throw new PatternError("The rule is too large. Split it.");
  return parsePattern(source);
}

/** MediaWiki's prefix `//+[a-z0-9_\-.]*` is greedy: the first `//` wins, then the last start. */
function searchHosts(machine: Machine, { text, from }: Subject): Span | null {
  for (let slashes = text.indexOf("//", from); slashes >= 0;) {
    HOST_RUN.lastIndex = slashes;
    HOST_RUN.test(text);
    const last = HOST_RUN.lastIndex;
    for (let start = last; start >= slashes + 2; start--) {
      const end = machine.matchAt(start);
      if (end !== NO_MATCH) return { slashes, start, end, kept: machine.kept };
    }
    slashes = text.indexOf("//", last);
  }
  return null;
}

function searchAnywhere(machine: Machine, { text, from }: Subject): Span | null {
  for (let start = from; start <= text.length; start++) {
    const end = machine.matchAt(start);
    if (end !== NO_MATCH) return { slashes: start, start, end, kept: machine.kept };
  }
  return null;
}

/** The first match of one rule. Throws OutOfTime. */
export function searchRule(
  program: Program,
  kind: RuleKind,
  subject: Subject,
  budget: Budget,
): Span | null {
  budget.spend(subject.text.length >> 4);
  const machine = new Machine(program, subject, budget);
  const span = (kind === "link" ? searchHosts : searchAnywhere)(machine, subject);
  machine.settle();
  return span;
}

/** The order in which PCRE would come upon two matches, were their rules alternatives. */
export function comesBefore(one: Span, other: Span): boolean {
  return one.slashes === other.slashes ? one.start > other.start : one.slashes < other.slashes;
}
