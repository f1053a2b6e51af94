const ROWS = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
const SHORTEST = 7;

const NEIGHBOURS = new Set(
  ROWS.flatMap((row) =>
    Array.from(row.slice(1), (key, index) => [row[index] + key, key + row[index]]).flat(),
  ),
);

function countOf(word: string, pattern: RegExp): number {
  return word.match(pattern)?.length ?? 0;
}

function neighbourShare(word: string): number {
  let pairs = 0;
  for (let index = 2; index <= word.length; index++) {
    if (NEIGHBOURS.has(word.slice(index - 2, index))) pairs++;
  }
  return pairs / (word.length - 1);
}

/** Many languages say a syllable twice, as in "murmur". Genes repeat their four letters freely. */
function isLoop(word: string): boolean {
  const period = [1, 2, 3, 4, 5, 6].find((shift) => word.startsWith(word.slice(shift)));
  if (!period || period === 1 || word.length < 6 || /^[acgtu]+$/.test(word)) return false;
  const repeats = word.length / period;
  return /[aeiouy]/.test(word) ? repeats >= 3 && word.length >= 9 : repeats >= 2;
}

/**
 * Whether a lower-case word came from fingers drumming on a keyboard. It goes by where the keys
 * lie and not by English spelling, so that Polish, Welsh or Czech do not count.
 */
export function isMash(word: string): boolean {
  if (!/^[a-z]{4,}$/.test(word)) return false;
  if (isLoop(word)) return true;
  if (new Set(word).size < 3) return false;
  if (word.length < SHORTEST) return !/[eiou]/.test(word) && neighbourShare(word) >= 0.8;
  const vowels = countOf(word, /[aeiouy]/g) / word.length;
  const homeRow = countOf(word, /[asdfghjkl]/g) / word.length;
  const neighbours = neighbourShare(word);
  if (neighbours >= 0.75 && vowels <= 0.4) return true;
  if (vowels > 0.3) return false;
  const drumming = /[sdfghjkl]{5}/.test(word);
  return (drumming && homeRow >= 0.7) || (homeRow >= 0.85 && neighbours >= 0.5);
}
