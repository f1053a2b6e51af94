/** Whether `a` from `i` and `b` from `j` differ by at most `slips` wrong, extra, lost or swapped letters. */
function within(a: string, i: number, b: string, j: number, slips: number): boolean {
  while (i < a.length && j < b.length && a[i] === b[j]) {
    i++;
    j++;
  }
  if (Math.abs(a.length - i - (b.length - j)) > slips) return false;
  if (i >= a.length || j >= b.length) return true;
  if (slips === 0) return false;
  return (
    within(a, i + 1, b, j + 1, slips - 1) ||
    within(a, i + 1, b, j, slips - 1) ||
    within(a, i, b, j + 1, slips - 1) ||
    (a[i] === b[j + 1] && a[i + 1] === b[j] && within(a, i + 2, b, j + 2, slips - 1))
  );
}

/** Short words and anything with a digit are too close to others to be guessed at. */
export function slipsAllowed(word: string): number {
  if (word.length < 4 || /\d/.test(word)) return 0;
  return word.length < 9 ? 1 : 2;
}

export function isNear(word: string, term: string, slips: number): boolean {
  return Math.abs(word.length - term.length) <= slips && within(word, 0, term, 0, slips);
}
