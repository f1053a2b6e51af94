/** Takes links out of a page's source. A link's words stay, and so does every other byte. */
import { bareUrlLength } from "./bare-url.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { parsePage } from "./parse.ts";

const LABEL = String.raw`\[((?:[^\[\]\\]|\\.|\[[^\[\]]{0,500}\]){0,1000})\]`;
const DESTINATION = String.raw`(\((?:[^()\n]|\n(?![ \t\r]*\n)|\([^()\n]{0,200}\)){1,4000}\))`;
const DEFINITION = /^ {0,3}\[([^\]^\n][^\]\n]{0,200})\]:[ \t]*(\S+)[^\r\n]*/gm;
const PROBE = "https://probe.invalid/";

/** Markdown that has only the match's own address, and what is left of the match without it. */
type LinkTakenOut = [alone: string, left: string];
type Syntax = [pattern: RegExp, read: (match: string[]) => LinkTakenOut];

function readBare([match = "", start = ""]: string[]): LinkTakenOut {
  const end = start.length + bareUrlLength(match, start.length);
  return [match.slice(0, end), match.slice(end)];
}

// Inner before outer: a picture can be a link's label, and a label can be an address.
const SYNTAXES: Syntax[] = [
  [new RegExp(`!${LABEL}${DESTINATION}`, "g"), ([, , to]) => [`![x]${to}`, ""]],
  [/<img\s[^<>]{1,4000}>/gi, ([tag = ""]) => [tag, ""]],
  [new RegExp(LABEL + DESTINATION, "g"), ([, label = "", to]) => [`[x]${to}`, label]],
  [/(<a\s[^<>]{1,4000}>)(?:([^]{0,2000}?)<\/a>)?/gi, ([, tag, label = ""]) => [`${tag}x`, label]],
  [DEFINITION, ([, , to]) => [`[x](${to})`, ""]],
  [/<[a-z]{2,20}:[^\s<>]{1,4000}>/gi, ([link = ""]) => [link, ""]],
  [/\b((?:https?|ftp):\/\/|www\.)[^\s<>|]+/gi, readBare],
];

const linksIn = (text: string): string[] => parsePage(text).externalLinks;

/** Each match is first swapped for a probe. One that does not come out as a link is code or a comment. */
function removeMatches(body: string, [pattern, read]: Syntax, urls: Set<string>): string {
  const suspects = new Map<number, string>();
  const replace = (by: (match: string[], at: number) => string | undefined): string =>
    body.replace(pattern, (...found: [string, ...unknown[]]) => {
      const groups = found.slice(0, -2) as string[];
      return by(groups, Number(found.at(-2))) ?? found[0];
    });
  const probed = replace((match, at) => {
    const [alone, left] = read(match);
    if (!linksIn(alone).some((url) => urls.has(url))) return undefined;
    suspects.set(at, left);
    return `<a href="${PROBE}${at}"></a>${left}`;
  });
  if (suspects.size === 0) return body;
  const real = new Set(linksIn(probed));
  return replace((_, at) => (real.has(PROBE + at) ? suspects.get(at) : undefined));
}

/** `[words][name]` would show its brackets once the definition of `name` has gone. */
function unwrapReferences(body: string, urls: Set<string>): string {
  const names = new Map(
    [...body.matchAll(DEFINITION)].reverse().map(([, name = "", to]) => [name.toLowerCase(), to]),
  );
  if (names.size === 0) return body;
  const read = ([, bang, label = "", name]: string[]): LinkTakenOut => {
    const to = names.get((name || label).toLowerCase());
    return [to ? `[x](${to})` : "", bang ? "" : label];
  };
  const uses = /(!?)\[([^[\]]{1,1000})\](?:\[([^[\]]{0,200})\]|(?![:(]))/g;
  return removeMatches(body, [uses, read], urls);
}

function removeOnce(body: string, urls: Set<string>): string {
  if (urls.size === 0) return body;
  return SYNTAXES.reduce(
    (rest, syntax) => removeMatches(rest, syntax, urls),
    unwrapReferences(body, urls),
  );
}

/**
 * `urls` are spelled as `externalLinks` gives them. The result never has a link that the text had
 * not. A link in some rare form may stay, so check.
 */
export function removeLinks(text: string, urls: Set<string>): string {
  const { body } = splitFrontMatter(text);
  const had = new Set(linksIn(body));
  const gainedBy = (rest: string): Set<string> => new Set(linksIn(rest)).difference(had);
  const once = removeOnce(body, urls);
  // Words that spell an address become a link of their own, which no list has checked.
  const cleaned = removeOnce(once, gainedBy(once));
  return gainedBy(cleaned).size > 0 ? text : text.slice(0, text.length - body.length) + cleaned;
}
