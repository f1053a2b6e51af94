import type { Document, Reference } from "./document.ts";
import { splitFrontMatter } from "./front-matter.ts";
import { parsePage } from "./parse.ts";
import { unescapeAll } from "./tokens.ts";
import { readWikilink, WIKILINK } from "./wikilink.ts";

/** What stands before a destination: in a link, in a link definition, in an HTML attribute. */
const DESTINATIONS = [
  /(?<=\]\([ \t]{0,9})(?:<[^<>\n]{1,2000}>|(?:[^\s()]|\([^\s()]{0,200}\)){1,2000}(?=[\s)]))/,
  /(?<=^[ >]{0,9}\[[^\]^\n][^\]\n]{0,200}\]:[ \t]{0,9})(?:<[^<>\n]{1,2000}>|\S{1,2000})/,
  /(?<=\s(?:src|href)=)(?:"[^"\n]{1,2000}"|'[^'\n]{1,2000}')/,
];
const SUSPECTS = new RegExp(
  [WIKILINK, ...DESTINATIONS].map(({ source }) => source).join("|"),
  "gim",
);
const PROBE = "\uf8f0";

/** A link or image as it stands in a page's source. */
export interface WrittenLink extends Pick<Reference, "use" | "syntax" | "target"> {
  /** These two only apply to a wikilink. */
  label: string | null;
  embed: boolean;
  /** There a wikilink's bar has to be escaped. */
  inTable: boolean;
  /** The whole of a wikilink, or the destination of any other link. */
  start: number;
  end: number;
}

export type Replacement = Pick<WrittenLink, "target"> &
  Partial<Pick<WrittenLink, "label" | "embed">>;

/** How each target is used in a parsed page. */
function usesIn({ parts }: Document): Map<string, Pick<WrittenLink, "use" | "inTable">> {
  const uses = new Map<string, Pick<WrittenLink, "use" | "inTable">>();
  let tables = 0;
  for (const part of parts) {
    if (typeof part === "string") {
      tables += Number(part.startsWith("<table")) - Number(part === "</table>");
    } else if (part.kind === "reference") {
      uses.set(part.target, { use: part.use, inTable: tables > 0 });
    }
  }
  return uses;
}

/**
 * The parser does not say where a link stood. So everything that looks like one is swapped for a
 * numbered probe, and the probes that come out as links are the real ones, not code or comments.
 */
export function writtenLinks(text: string): WrittenLink[] {
  const { body } = splitFrontMatter(text);
  const suspects: Omit<WrittenLink, "use" | "inTable">[] = [];
  const probed = body.replace(
    SUSPECTS,
    (source, bang: string | undefined, inner: string | undefined, at: number) => {
      const start = text.length - body.length + at;
      const place = { start, end: start + source.length };
      const probe = `${PROBE}${suspects.length}`;
      if (inner !== undefined) {
        suspects.push({
          syntax: "wikilink",
          ...readWikilink(inner),
          embed: bang === "!",
          ...place,
        });
        // What looks like a wikilink may hold the edge of a code span.
        return inner.includes("`") ? source : `${bang}[[${probe}]]`;
      }
      const target = unescapeAll(
        /^(?:<.*>|".*"|'.*')$/.test(source) ? source.slice(1, -1) : source,
      );
      suspects.push({ syntax: "url", target, label: null, embed: false, ...place });
      return source.includes("`") ? source : probe;
    },
  );
  const uses = usesIn(parsePage(probed));
  return suspects.flatMap((suspect, index) => {
    const use = uses.get(`${PROBE}${index}`);
    return use ? [{ ...suspect, ...use }] : [];
  });
}

function spell(text: string, link: WrittenLink, replacement: Replacement): string {
  const { target, label, embed } = { ...link, ...replacement };
  if (link.syntax === "url") {
    const url = target.replace(
      /[ ()'"<>]/g,
      (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
    );
    return /["']/.test(text.charAt(link.start)) ? `"${url}"` : url;
  }
  const escapesBar = link.inTable || text.slice(link.start, link.end).includes("\\|");
  const inner = label === null ? target : `${target}|${label}`;
  return `${embed ? "!" : ""}[[${escapesBar ? inner.replace(/\\?\|/g, "\\|") : inner}]]`;
}

/** Changes the links for which `replace` gives something, and no other byte. */
export function rewriteLinks(
  text: string,
  links: WrittenLink[],
  replace: (link: WrittenLink) => Replacement | null,
): string {
  let rewritten = "";
  let next = 0;
  for (const link of links) {
    const replacement = replace(link);
    if (!replacement) continue;
    rewritten += text.slice(next, link.start) + spell(text, link, replacement);
    next = link.end;
  }
  return rewritten + text.slice(next);
}
