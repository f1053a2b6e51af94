import { countRules, ruleLines, type List } from "../../defences/links/list.ts";

const MARKUP = /^(?:<[!?]?[a-z]|<!--|\{\s*(?:"|\}|$)|\[\s*(?:[{"]|\]$|$))/i;
// Lists kept on wiki pages are often wrapped in this.
const WRAPPER = /^<\/?(?:pre|nowiki|syntaxhighlight|source)\b[^>]*>$/i;
const ERROR_WORD =
  /^(?:\d{3}|ok|null|false|undefined|error|forbidden|unauthori[sz]ed|unavailable|maintenance|timeout)[.!]?$/i;
// "error=rate_limited" is a valid rule, but no list is made of one such word.
const LONE_WORD = /^[\w=:-]+$/;

/** Why a download must not replace the last good copy, or null if it may. */
export function objectionTo(text: string, list: List): string | null {
  const lines = ruleLines(text).filter((line) => !WRAPPER.test(line.text));
  const [first] = lines;
  if (!first) return "The reply holds no rules.";
  if (MARKUP.test(first.text)) return "The reply is a web page or other document, not a list.";
  const [catchAll] = list.catchAll;
  if (catchAll) return `The rule on line ${catchAll.line} matches every link.`;
  // No link holds a space or a control character, so such a line is prose or binary.
  const noise = lines.filter((line) => /[\0- ]/.test(line.text) || ERROR_WORD.test(line.text));
  const isLoneWord = lines.length === 1 && LONE_WORD.test(first.text);
  const usable = isLoneWord ? 0 : countRules(list) - noise.length;
  return usable > 0 && usable * 4 > lines.length
    ? null
    : "The reply does not read as a list of rules.";
}
