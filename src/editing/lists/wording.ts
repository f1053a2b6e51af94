import { refuse, type Refusal } from "../../core/refusal.ts";
import type { LinkHit } from "../../defences/links/matcher.ts";

// The message is for reading. The refusal's `links` and `matches` hold every one, whole.
const NAMED = 50;
const NAMED_CHARACTERS = 200;
const PLACEHOLDER = /\{links\}|\{matches\}|\$1/g;

function enumerate(texts: string[]): string {
  const named = texts
    .slice(0, NAMED)
    .map((text) => (text.length > NAMED_CHARACTERS ? `${text.slice(0, NAMED_CHARACTERS)}…` : text))
    .join(", ")
    .toWellFormed();
  return texts.length > NAMED ? `${named} and ${texts.length - NAMED} more` : named;
}

function distinct(hits: LinkHit[], field: "url" | "match"): string[] {
  return [...new Set(hits.map((hit) => hit[field]))];
}

function fillIn(wording: string, hits: LinkHit[]): string {
  const template = wording.search(PLACEHOLDER) >= 0 ? wording : `${wording} {links}`;
  return template.replace(PLACEHOLDER, (name) =>
    enumerate(distinct(hits, name === "{links}" ? "url" : "match")),
  );
}

export function refuseHits(wording: string, hits: LinkHit[]): Refusal | null {
  if (hits.length === 0) return null;
  const listed = hits.filter((hit) => !hit.unchecked);
  const unchecked = hits.filter((hit) => hit.unchecked);
  const sentences = [
    listed.length > 0 && fillIn(wording, listed),
    unchecked.length > 0 &&
      fillIn("These links could not be checked in time. Shorten or remove them:", unchecked),
  ];
  const details = { matches: distinct(hits, "match"), links: distinct(hits, "url") };
  return refuse("spam-link", sentences.filter(Boolean).join("\n"), details);
}
