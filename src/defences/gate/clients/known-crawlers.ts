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
const NAMES = new Map<number, { name: string; rank: number }[]>();

// Copies nothing, because a new edge process pays for this before its first reply.
LISTED_CLASSES.forEach((client, rank) =>
  CRAWLERS[client].forEach((listed) => {
    const name = listed.toLowerCase();
    const key = keyAt(name, 0);
    const alike = NAMES.get(key);
    if (alike) alike.push({ name, rank });
    else NAMES.set(key, [{ name, rank }]);
  }),
);

/** A listed name counts in any case, but only where a word starts. */
export function listedClass(userAgent: string): ListedClass | undefined {
  const text = userAgent.toLowerCase();
  let best: number = LISTED_CLASSES.length;
  let inWord = false;
  for (let at = 0; at < text.length - 2; at++) {
    const code = text.charCodeAt(at);
    const startsWord = !inWord && code >= 0x30;
    inWord = code >= 0x61 && code <= 0x7a;
    const candidates = startsWord && NAMES.get(keyAt(text, at));
    if (!candidates) continue;
    for (const { name, rank } of candidates) {
      if (rank < best && text.startsWith(name, at)) best = rank;
    }
  }
  return LISTED_CLASSES.at(best);
}
