import { CRAWLERS } from "./crawlers.generated.ts";

/** When a User-Agent holds several names, the earliest class here wins. */
export const LISTED_CLASSES = [
  "training",
  "assistant",
  "feed",
  "preview",
  "archive",
  "search",
] as const;
export type ListedClass = (typeof LISTED_CLASSES)[number];

/** Three characters as one number, so that scanning a User-Agent makes no strings. */
function keyAt(text: string, at: number): number {
  return (text.charCodeAt(at) << 14) ^ (text.charCodeAt(at + 1) << 7) ^ text.charCodeAt(at + 2);
}

/** Names by their first letters: a look-up for each word, where a list of patterns takes 100 µs. */
type Index = Map<number, { name: string; rank: number }[]>;

function indexNames(): Index {
  const index: Index = new Map();
  for (const [rank, client] of LISTED_CLASSES.entries()) {
    for (const name of CRAWLERS[client].map((listed) => listed.toLowerCase())) {
      const alike = index.get(keyAt(name, 0));
      if (alike) alike.push({ name, rank });
      else index.set(keyAt(name, 0), [{ name, rank }]);
    }
  }
  return index;
}

/** Made on first use, which a process that meets only common browsers never comes to. */
let names: Index | undefined;

/** A listed name counts in any case, but only where a word starts. */
export function listedClass(userAgent: string): ListedClass | undefined {
  names ??= indexNames();
  const text = userAgent.toLowerCase();
  let best: number = LISTED_CLASSES.length;
  let inWord = false;
  for (let at = 0; at < text.length - 2; at++) {
    const code = text.charCodeAt(at);
    const startsWord = !inWord && code >= 0x30;
    inWord = code >= 0x61 && code <= 0x7a;
    const candidates = startsWord && names.get(keyAt(text, at));
    if (!candidates) continue;
    for (const { name, rank } of candidates) {
      if (rank < best && text.startsWith(name, at)) best = rank;
    }
  }
  return LISTED_CLASSES.at(best);
}
