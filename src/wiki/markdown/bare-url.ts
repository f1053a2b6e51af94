const STOP = /[\s<>"`“”«»，、；：！？（）【】「」『』《》،؛؟]/;
const TRAILING = /[.,:;!?*_~'’\\。]/;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

/**
 * How much of `text`, from just after `http://` or `www.`, is a bare URL. As on GitHub, it runs to
 * a space, less closing punctuation. The host is not judged: browsers accept very odd ones.
 */
export function bareUrlLength(text: string, start: number): number {
  if (!/^[\p{L}\p{N}\p{So}%[]/u.test(text.slice(start, start + 2))) return 0;
  const expected: string[] = [];
  let hasDot = false;
  let end = start;
  for (; end < text.length; end++) {
    const character = text.charAt(end);
    if (STOP.test(character) || text.startsWith("[^", end)) break;
    // An ideographic full stop ends a sentence, but is a dot to the browser in `example。com`.
    if (character === "。" && hasDot) break;
    hasDot ||= ".。/".includes(character);
    const closer = CLOSERS[character];
    if (closer) expected.push(closer);
    else if (")]}".includes(character) && expected.pop() !== character) break;
  }
  while (end > start && TRAILING.test(text.charAt(end - 1))) end--;
  return end - start;
}
