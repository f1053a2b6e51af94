/** Finds the blacklist rules that would refuse what honest editors write. */
import { matchesProbe, type Rule } from "./list.ts";
import { compilePattern } from "./pcre/compile.ts";
import { PatternError } from "./pcre/tree.ts";
import { parseRule, type RuleKind } from "./rule.ts";
import { WELL_KNOWN_HOSTS } from "../../core/well-known-sites.ts";

const NAMED = 3;

interface Sample {
  name: string;
  text: string;
}

const SITES: Sample[] = WELL_KNOWN_HOSTS.flatMap((name) =>
  [`https://${name}/`, `https://www.${name}/`].map((text) => ({ name, text })),
);
const ALL_SITES = SITES.map(({ text }) => text).join("\n");

/** Everyday words that hold a word of spam or abuse. */
const WORDS: Sample[] = `specialist socialism analysis class password assume document title
  ambient grape essex sussex peacock cocktail button between alphabet better pillow caterpillar
  sloane parrot scrap shell method heroine therapist cryptography slots winter freedom`
  .split(/\s+/)
  .map((name) => ({ name, text: name }));

function namesHit(rule: Rule, kind: RuleKind, samples: Sample[]): string[] {
  const likely = samples.filter(({ text }) => rule.literals.some((part) => text.includes(part)));
  if (likely.length === 0) return [];
  const program = compilePattern(parseRule(rule.text, kind));
  try {
    const hit = likely.filter(({ text }) => matchesProbe(program, kind, text));
    return [...new Set(hit.map(({ name }) => name))];
  } catch (error) {
    if (error instanceof PatternError) return [];
    throw error;
  }
}

function enumerate(names: string[]): string {
  const rest = names.length > NAMED ? ` and ${names.length - NAMED} more` : "";
  return names.slice(0, NAMED).join(", ") + rest;
}

/** A warning that names what the rule hits, or null. */
export function overreachOf(rule: Rule, kind: RuleKind): string | null {
  const words = kind === "text" ? namesHit(rule, kind, WORDS) : [];
  if (words.length > 0) {
    return `The rule refuses everyday words: ${enumerate(words)}. To match a whole word, put \\b at each end.`;
  }
  // One search rules out nearly every rule of a long list.
  if (kind === "email" || !rule.literals.some((part) => ALL_SITES.includes(part))) return null;
  const sites = namesHit(rule, kind, SITES);
  if (sites.length === 0) return null;
  const what = sites.length > 1 ? "well-known sites" : "a well-known site";
  return `The rule refuses ${what}: ${enumerate(sites)}. If that is not meant, narrow it, as in \\bspam\\.example\\b.`;
}
